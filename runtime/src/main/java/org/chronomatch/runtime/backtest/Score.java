package org.chronomatch.runtime.backtest;

import org.jspecify.annotations.Nullable;

/**
 * How a variant has done.
 *
 * @param groups the different groups among its alerts, or for a rule without groups the different choices of vertices
 * @param trueAlerts those that had a labelled edge in a live match, at any time while they were open
 * @param found the labelled edges that were in some alert
 * @param labelled all labelled edges
 */
public record Score(Variant variant, long alerts, long groups, long trueAlerts, long found, long labelled) {
    /** The share of the alerts that are true; null if there are none. */
    public @Nullable Double precision() {
        return alerts == 0 ? null : (double) trueAlerts / alerts;
    }

    /** The share of the labelled edges that were found; null if there are none. */
    public @Nullable Double recall() {
        return labelled == 0 ? null : (double) found / labelled;
    }
}
