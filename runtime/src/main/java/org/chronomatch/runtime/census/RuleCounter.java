package org.chronomatch.runtime.census;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.chronomatch.Event;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.runtime.SkippedEdge;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.match.RunningRule;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.chronomatch.runtime.state.RuleProgress;
import org.jspecify.annotations.Nullable;

/**
 * Counts one rule with the engine. Where it can, it lets the engine multiply, and reads off how far the count has risen: at
 * the end of each span, or after each edge if that edge has the vertices that are asked for. Else it visits each match.
 */
final class RuleCounter implements Counter, RuleListener {
    /**
     * Where the counts go.
     *
     * @param by the vertex or the path of the rule that they are broken down by, if any
     */
    record Place(CountTable table, int cell, @Nullable String by, boolean isByLength) {
        boolean isByVertex() {
            return by != null && !isByLength;
        }
    }

    private final Place place;
    private final CountTable table;

    private final @Nullable PatternEdge lastEdge;
    private final boolean visits;
    private final Consumer<SkippedEdge> skips;
    private final Pipeline pipeline;
    private long span;

    /** What has been read off so far, by length; or in all, under 0. */
    private final Map<Integer, BigInteger> counted = new HashMap<>();

    RuleCounter(Rule rule, Place place, TimeScale scale, MatchSettings settings, Consumer<SkippedEdge> skips) {
        this.place = place;
        table = place.table();
        this.skips = skips;
        TemporalPattern pattern = rule.pattern().toBuilder().notes(Notes.NONE).build();
        // The last hop of a path has only its target.
        lastEdge = lastEdgeOf(pattern)
                .filter(edge ->
                        edge.target().equals(place.by()) || (edge.source().equals(place.by()) && !edge.isPath()))
                .orElse(null);
        // What has to be absent is decided by the clock, in whichever span.
        visits = !pattern.innerPatterns().isEmpty() || pattern.isSequence() || (place.isByVertex() && lastEdge == null);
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
                ? Optional.of(last.get(0)).filter(PatternEdge::isDirected)
                : Optional.empty();
    }

    @Override
    public void addAll(EdgeBatch edges) {
        for (int from = 0, to; from < edges.size(); from = to) {
            long next = table.spanOf(edges.time(from));
            if (next != span) {
                readOff(CountTable.ALL);
                span = next;
            }
            to = from + 1;
            while (to < edges.size() && (visits || (!place.isByVertex() && table.spanOf(edges.time(to)) == span))) {
                to++;
            }
            pipeline.addInOrder(edges.subList(from, to));
            if (place.isByVertex() && !visits) {
                readOff((requireNonNull(lastEdge).target().equals(place.by()) ? edges.target(from) : edges.source(from))
                        .id());
            }
        }
    }

    /** Gives what the count has risen by to a vertex, or to the lengths at which it has. */
    private void readOff(String vertex) {
        if (visits) {
            return;
        }
        RunningRule rule = pipeline.rules().running().get(0);
        Map<Integer, BigInteger> now = place.isByLength()
                ? rule.occurrencesByLength(requireNonNull(place.by()))
                : Map.of(0, rule.occurrences());
        now.forEach((length, count) -> {
            BigInteger more = count.subtract(Objects.requireNonNullElse(counted.put(length, count), BigInteger.ZERO));
            if (more.signum() > 0) {
                table.row(span, place.isByLength() ? length.toString() : vertex).add(place.cell(), more);
            }
        });
    }

    @Override
    public void event(Event event) {
        String by = place.by();
        String key = by == null
                ? CountTable.ALL
                : place.isByLength()
                        ? Long.toString(hopsOf(by, event))
                        : event.match().vertex(by).id();
        table.row(table.spanOf(event.time().longValue()), key).add(place.cell(), 1);
    }

    private static long hopsOf(String path, Event event) {
        return event.match().edges().keySet().stream()
                .filter(name -> name.startsWith(path + "["))
                .count();
    }

    @Override
    public void skipped(Skip skip, Edge edge) {
        skips.accept(new SkippedEdge(skip.rule().name(), edge, skip.value().problem()));
    }

    @Override
    public void finish(long until) {
        pipeline.advanceTo(until);
        pipeline.finish();
        readOff(CountTable.ALL);
    }

    long undecided() {
        return pipeline.rules().running().get(0).undecided();
    }

    @Override
    public void stop() {
        pipeline.stop();
    }
}
