package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.engine.Engine;
import org.chronomatch.internal.engine.EventSink;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Shortcut;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.TemporalOrder;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.io.run.Inputs;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;

/** The paper's ablations, the power of its filter, and the time that single edges take. Reading is not timed. */
final class AblationSuite {
    private static final Set<Shortcut> SYMBI = EnumSet.of(Shortcut.CANDIDATE_SPACE);
    private static final Set<Shortcut> FILTER = EnumSet.of(Shortcut.CANDIDATE_SPACE, Shortcut.TIME_FILTER);
    private static final Set<Shortcut> TCM = EnumSet.of(
            Shortcut.CANDIDATE_SPACE,
            Shortcut.TIME_FILTER,
            Shortcut.INTERCHANGEABLE_EDGES,
            Shortcut.MONOTONE_FAILURE,
            Shortcut.FAILING_SETS);
    private static final List<String> VARIANTS = List.of("SymBi", "filter", "filter and pruning", "default count");

    private AblationSuite() {}

    static void run(Bench bench) throws IOException {
        Workload workload = new Workload(bench);
        List<Edge> edges = Trial.load(Inputs.of(workload.stream()), List.of());
        Span window = workload.window(Workload.DEFAULT_WINDOW);
        double cap = bench.cap / 3;
        Markdown table = new Markdown(
                "Mean seconds with a cap of " + Markdown.number(cap)
                        + " (queries solved), and the share of the candidate space that the filter keeps.",
                "size",
                VARIANTS.get(0),
                VARIANTS.get(1),
                VARIANTS.get(2),
                VARIANTS.get(3),
                "edges kept",
                "vertices kept");
        Chart chart = new Chart("Mean time by query size, cut off at " + Markdown.number(cap) + " s");
        for (int size : workload.sizes()) {
            List<TemporalPattern> queries = new ArrayList<>();
            for (Path file : workload.queries(size, Workload.DEFAULT_DENSITY)) {
                queries.add(Trial.query(file, window));
            }
            List<Object> row = new ArrayList<>(List.of(size));
            for (String variant : VARIANTS) {
                List<Trial> trials = queries.stream()
                        .map(query -> Trial.run(engine(variant, query), edges, cap))
                        .toList();
                double mean =
                        trials.stream().mapToDouble(Trial::seconds).average().orElseThrow();
                row.add(Markdown.number(mean) + " ("
                        + trials.stream().filter(Trial::finished).count() + ")");
                chart.add(variant, size, mean);
            }
            row.addAll(power(queries, edges));
            table.row(row.toArray());
        }
        chart.write(bench.out.resolve("ablation.svg"));
        latency(
                Trial.query(
                        workload.queries(Workload.DEFAULT_SIZE, Workload.DEFAULT_DENSITY)
                                .get(0),
                        window),
                edges);
    }

    private static Engine engine(String variant, TemporalPattern query) {
        return switch (VARIANTS.indexOf(variant)) {
            case 0 -> Trial.engine(withoutOrder(query), SYMBI, new OrderCheck(query));
            case 1 -> Trial.engine(query, FILTER, null);
            case 2 -> Trial.engine(query, TCM, null);
            default -> Trial.engine(query, EnumSet.allOf(Shortcut.class), null);
        };
    }

    private static TemporalPattern withoutOrder(TemporalPattern query) {
        TemporalPattern.Builder builder =
                TemporalPattern.builder().within(query.window().orElseThrow());
        query.edges().forEach(builder::edge);
        query.conditions().stream()
                .filter(condition -> condition.operator() != Expression.Operator.BEFORE)
                .forEach(builder::where);
        return builder.build();
    }

    private static List<Double> power(List<TemporalPattern> queries, List<Edge> edges) {
        double keptEdges = 0;
        double keptVertices = 0;
        for (TemporalPattern query : queries) {
            Engine with = counted(query, FILTER, edges);
            Engine without = counted(query, SYMBI, edges);
            keptEdges +=
                    (double) with.statistic(Statistic.CANDIDATE_EDGES) / without.statistic(Statistic.CANDIDATE_EDGES);
            keptVertices += (double) with.statistic(Statistic.CANDIDATE_VERTICES)
                    / Math.max(1, without.statistic(Statistic.CANDIDATE_VERTICES));
        }
        return List.of(keptEdges / queries.size(), keptVertices / queries.size());
    }

    private static Engine counted(TemporalPattern query, Set<Shortcut> filter, List<Edge> edges) {
        Set<Shortcut> shortcuts = EnumSet.range(Shortcut.COUNT_WITHOUT_LISTING, Shortcut.INCLUSION_EXCLUSION);
        shortcuts.addAll(filter);
        return Trial.run(Trial.engine(query, shortcuts, null), edges, 60).engine();
    }

    private static void latency(TemporalPattern query, List<Edge> edges) {
        Markdown table = new Markdown(
                "Microseconds for one edge, over the edges that have a role, on " + query.name() + ".",
                "mode",
                "p50",
                "p99",
                "max");
        for (boolean oneByOne : List.of(false, true)) {
            StreamMatcher matcher =
                    StreamMatcher.builder(query).oneByOne(oneByOne).build();
            long[] nanos = new long[edges.size()];
            int timed = 0;
            for (Edge edge : edges) {
                int before = matcher.windowSize();
                long started = System.nanoTime();
                matcher.advanceTo(edge.time());
                int between = matcher.windowSize();
                matcher.add(edge);
                nanos[timed] = System.nanoTime() - started;
                timed += between < before || matcher.windowSize() > between ? 1 : 0;
            }
            Arrays.sort(nanos, 0, timed);
            table.row(
                    oneByOne ? "one by one" : "count",
                    nanos[timed / 2] / 1e3,
                    nanos[(int) (timed * 0.99)] / 1e3,
                    nanos[timed - 1] / 1e3);
        }
    }

    /** The paper's baseline checks the order on each embedding after finding it. */
    private static final class OrderCheck implements EventSink {
        private final TemporalOrder order;
        private final int edges;
        private final AtomicLong ordered = new AtomicLong();

        OrderCheck(TemporalPattern query) {
            order = new Plan(query, TimeScale.SECONDS, Ties.STRICT, false)
                    .queries()
                    .get(0)
                    .order();
            edges = query.edges().size();
        }

        @Override
        public void match(boolean occurs, PartialMatch match) {
            for (int edge = 0; edge < edges; edge++) {
                for (long rest = order.justLater(edge); rest != 0; rest &= rest - 1) {
                    if (!match.isBefore(edge, Bits.first(rest))) {
                        return;
                    }
                }
            }
            ordered.setPlain(ordered.getPlain() + 1);
        }

        @Override
        public void groupOccurred(List<String> vertices, long count, long time, PartialMatch evidence) {}

        @Override
        public void groupExpired(List<String> vertices, long count, long oldestTime) {}
    }
}
