package org.chronomatch.server.service;

import java.nio.file.Path;
import java.time.Duration;
import java.util.function.UnaryOperator;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.RuleProgress;
import org.jspecify.annotations.Nullable;

/**
 * How the service runs.
 *
 * @param meaning gives a rule the options that all have
 * @param retention for how long edges are kept at least
 * @param replays whether a rule that changes is run over the stored edges, unless its request says otherwise
 * @param wallClock whether real time moves the clock too
 * @param flushAfter the silence after which the edges that wait are matched; null for none
 * @param evidence how many edges the event of a group has as evidence, or 0
 * @param workBudget like {@code eventBudget}, what a rule may use in a burst; each edge earns a thousandth back
 * @param memoryBudget the bytes that a rule may hold
 */
public record ServiceSettings(
        Path rules,
        Path state,
        InputOptions input,
        Parameters parameters,
        UnaryOperator<Rule> meaning,
        TimePolicy time,
        Span retention,
        boolean replays,
        boolean wallClock,
        @Nullable Duration flushAfter,
        boolean kafka,
        boolean webhook,
        int evidence,
        long keptEvents,
        long workBudget,
        long eventBudget,
        long memoryBudget) {
    /** How many edges a case has as evidence if events have none. */
    private static final int EVIDENCE_OF_CASES = 100;

    MatchSettings matching(VertexFile vertices) {
        return new MatchSettings(
                true,
                true,
                1,
                new RuleProgress.Budgets(eventBudget, workBudget, memoryBudget),
                builder -> builder.followCostlyPeaks(evidence > 0),
                vertices::describe,
                new MatchSettings.Groups(evidence > 0 ? evidence : EVIDENCE_OF_CASES, true, true));
    }

    /** As {@link #matching}, for a run of which only the occurrences are wanted. */
    MatchSettings backtesting(VertexFile vertices) {
        MatchSettings usual = matching(vertices);
        return new MatchSettings(
                true,
                false,
                1,
                usual.budgets(),
                usual.tuning(),
                usual.vertices(),
                new MatchSettings.Groups(usual.groups().evidence(), false, false));
    }
}
