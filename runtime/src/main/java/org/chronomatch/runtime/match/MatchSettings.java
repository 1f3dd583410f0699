package org.chronomatch.runtime.match;

import java.util.function.UnaryOperator;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.state.RuleProgress;

/**
 * How the rules of a set are run. None of it changes what a match is.
 *
 * @param lists whether events are delivered; else occurrences are only counted
 * @param budgets what each rule may use in a burst, of which each edge earns a thousandth back, and the bytes that it may hold
 * @param tuning further settings of each matcher
 * @param vertices gives labels and properties to the ends of the edges that rules declare
 */
public record MatchSettings(
        boolean lists,
        boolean expirations,
        int threads,
        RuleProgress.Budgets budgets,
        UnaryOperator<StreamMatcher.Builder> tuning,
        UnaryOperator<Vertex> vertices,
        Groups groups) {
    /**
     * What is wanted of groups beyond their events.
     *
     * @param evidence how many edges an event has as evidence, or 0
     * @param expirations whether theirs are delivered even if those of matches are not
     * @param listed whether the open ones will be asked for
     */
    public record Groups(int evidence, boolean expirations, boolean listed) {
        public static final Groups PLAIN = new Groups(0, false, false);
    }

    /** With no table of vertices, and plain groups. */
    public MatchSettings(
            boolean lists,
            boolean expirations,
            int threads,
            RuleProgress.Budgets budgets,
            UnaryOperator<StreamMatcher.Builder> tuning) {
        this(lists, expirations, threads, budgets, tuning, UnaryOperator.identity(), Groups.PLAIN);
    }

    /** Events on one thread, with no budgets. */
    public static MatchSettings listing(boolean expirations) {
        return new MatchSettings(true, expirations, 1, RuleProgress.Budgets.NONE, builder -> builder);
    }
}
