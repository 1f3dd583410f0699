package org.chronomatch.server.service;

import org.chronomatch.server.cases.AlertRecorder;
import org.jspecify.annotations.Nullable;

/**
 * What a change has done to one rule.
 *
 * @param wasThere whether there was a rule of its name
 * @param replay null unless one was asked for
 * @param warning what the rule has lost or may have missed; empty if nothing
 */
public record RuleOutcome(
        String rule,
        boolean wasThere,
        AlertRecorder.Difference alerts,
        @Nullable Replayed replay,
        String warning) {
    /**
     * What a replay has had.
     *
     * @param from the time of its first edge, in ticks
     * @param isComplete whether all edges were stored that the rule needs
     */
    public record Replayed(long edges, long from, boolean isComplete) {}
}
