package org.chronomatch.runtime.census;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.chronomatch.Event;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.runtime.SkippedEdge;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.chronomatch.runtime.state.RuleProgress;
import org.jspecify.annotations.Nullable;

/**
 * Counts one rule with the engine. Where it can, it lets the engine multiply, and reads off how far the count has risen: at
 * the end of each span, or after each edge if that edge has the vertices that are asked for. Else it visits each match.
 */
final class RuleCounter implements Counter, RuleListener {
    private final CountTable table;

    /** The cell of each vertex of the pattern that is counted by; without any, that of the total under {@link CountTable#ALL}. */
    private final Map<String, Integer> cells;

    private final @Nullable PatternEdge lastEdge;
    private final boolean visits;
    private final Consumer<SkippedEdge> skips;
    private final Pipeline pipeline;
    private BigInteger counted = BigInteger.ZERO;

    RuleCounter(
            Rule rule,
            Map<String, Integer> cells,
            CountTable table,
            TimeScale scale,
            MatchSettings settings,
            Consumer<SkippedEdge> skips) {
        this.table = table;
        this.cells = cells;
        this.skips = skips;
        TemporalPattern pattern = rule.pattern().toBuilder().notes(Notes.NONE).build();
        lastEdge = lastEdgeOf(pattern)
                .filter(edge -> List.of(edge.source(), edge.target()).containsAll(cells.keySet()))
                .orElse(null);
        // What has to be absent is decided by the clock, in whichever span.
        visits = !pattern.innerPatterns().isEmpty() || pattern.isSequence() || (table.byVertex && lastEdge == null);
        MatchSettings own = new MatchSettings(
                visits,
                false,
                settings.threads(),
                RuleProgress.Budgets.NONE,
                settings.tuning(),
                settings.vertices(),
                MatchSettings.Groups.PLAIN);
        pipeline = Pipeline.of(
                List.of(Rule.of(pattern).withTies(rule.ties()).withUnique(rule.isUnique())), scale, own, this);
    }

    /** The edge that completes every match with the ends of the record that has just come, if there is one. */
    private static Optional<PatternEdge> lastEdgeOf(TemporalPattern pattern) {
        Set<String> followed = pattern.conditions().stream()
                .filter(condition -> condition.operator() == Expression.Operator.BEFORE)
                .map(Expression::element)
                .collect(Collectors.toSet());
        List<PatternEdge> last = pattern.edges().stream()
                .filter(edge -> !followed.contains(edge.name()))
                .toList();
        return last.size() == 1 && pattern.declarations().isEmpty()
                ? Optional.of(last.get(0)).filter(edge -> edge.isDirected() && !edge.isPath())
                : Optional.empty();
    }

    @Override
    public void addAll(EdgeBatch edges) {
        for (int from = 0, to; from < edges.size(); from = to) {
            long span = table.spanOf(edges.time(from));
            to = from + 1;
            while (to < edges.size() && (visits || (!table.byVertex && table.spanOf(edges.time(to)) == span))) {
                to++;
            }
            pipeline.addInOrder(edges.subList(from, to));
            if (!visits) {
                readOff(span, edges, from);
            }
        }
    }

    private void readOff(long span, EdgeBatch edges, int row) {
        BigInteger more = pipeline.rules().occurrences().subtract(counted);
        if (more.signum() > 0) {
            counted = counted.add(more);
            cells.forEach((name, cell) -> table.row(
                            span, table.byVertex ? endOf(edges, row, name).id() : CountTable.ALL)
                    .add(cell, more));
        }
    }

    private Vertex endOf(EdgeBatch edges, int row, String name) {
        return requireNonNull(lastEdge).source().equals(name) ? edges.source(row) : edges.target(row);
    }

    @Override
    public void event(Event event) {
        long span = table.spanOf(event.time().longValue());
        cells.forEach((name, cell) -> table.row(
                        span, table.byVertex ? event.match().vertex(name).id() : CountTable.ALL)
                .add(cell, 1));
    }

    @Override
    public void skipped(Skip skip, Edge edge) {
        skips.accept(new SkippedEdge(skip.rule().name(), edge, skip.value().problem()));
    }

    @Override
    public void finish(long until) {
        pipeline.advanceTo(until);
        pipeline.finish();
    }

    long undecided() {
        return pipeline.rules().running().get(0).undecided();
    }

    @Override
    public void stop() {
        pipeline.stop();
    }
}
