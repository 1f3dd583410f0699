package org.chronomatch.runtime.match;

import java.util.function.UnaryOperator;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.state.RuleProgress;

/**
 * How the rules of a set are run. None of it changes what a match is.
 *
 * @param lists whether events are delivered; else occurrences are only counted
 * @param eventBudget like {@code workBudget}, what a rule may use in a burst, of which each edge earns a thousandth back; or 0 for no bound
 * @param tuning further settings of each matcher
 * @param vertices gives labels and properties to the ends of the edges that rules declare
 */
public record MatchSettings(
        boolean lists,
        boolean expirations,
        int threads,
        long eventBudget,
        long workBudget,
        UnaryOperator<StreamMatcher.Builder> tuning,
        UnaryOperator<Vertex> vertices) {
    /** With no table of vertices. */
    public MatchSettings(
            boolean lists,
            boolean expirations,
            int threads,
            long eventBudget,
            long workBudget,
            UnaryOperator<StreamMatcher.Builder> tuning) {
        this(lists, expirations, threads, eventBudget, workBudget, tuning, UnaryOperator.identity());
    }

    public RuleProgress.Budgets budgets() {
        return new RuleProgress.Budgets(eventBudget, workBudget);
    }

    public MatchSettings withVertices(UnaryOperator<Vertex> describe) {
        return new MatchSettings(lists, expirations, threads, eventBudget, workBudget, tuning, describe);
    }

    /** Events on one thread, with no budgets. */
    public static MatchSettings listing(boolean expirations) {
        return new MatchSettings(true, expirations, 1, 0, 0, builder -> builder);
    }
}
