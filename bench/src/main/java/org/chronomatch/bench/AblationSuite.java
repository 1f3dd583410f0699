package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.StreamMatcher;
import org.chronomatch.ablation.Ablation;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** The paper's ablations, the power of its filter, and the time that single edges take. Reading is not timed. */
final class AblationSuite {
    private static final List<String> SYMBI = List.of("CANDIDATE_SPACE");
    private static final List<String> FILTER = List.of("CANDIDATE_SPACE", "TIME_FILTER");
    private static final List<String> TCM =
            List.of("CANDIDATE_SPACE", "TIME_FILTER", "INTERCHANGEABLE_EDGES", "MONOTONE_FAILURE", "FAILING_SETS");
    private static final List<String> VARIANTS = List.of("SymBi", "filter", "filter and pruning", "default count");

    private AblationSuite() {}

    static void run(Bench bench) throws IOException {
        Workload workload = new Workload(bench);
        List<Edge> edges = Trial.load(InputFiles.of(workload.stream()));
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

    private static Ablation engine(String variant, TemporalPattern query) {
        return switch (VARIANTS.indexOf(variant)) {
            case 0 -> Ablation.symBi(query);
            case 1 -> Ablation.with(FILTER, query);
            case 2 -> Ablation.with(TCM, query);
            default -> Ablation.with(Ablation.optimizations(), query);
        };
    }

    private static List<Double> power(List<TemporalPattern> queries, List<Edge> edges) {
        double keptEdges = 0;
        double keptVertices = 0;
        for (TemporalPattern query : queries) {
            Ablation with = counted(query, FILTER, edges);
            Ablation without = counted(query, SYMBI, edges);
            keptEdges += (double) with.statistic("candidate_edges") / without.statistic("candidate_edges");
            keptVertices += (double) with.statistic("candidate_vertices")
                    / Math.max(1, without.statistic("candidate_vertices"));
        }
        return List.of(keptEdges / queries.size(), keptVertices / queries.size());
    }

    private static Ablation counted(TemporalPattern query, List<String> filter, List<Edge> edges) {
        List<String> optimizations = new ArrayList<>(OptimizationSuite.from("COUNT_WITHOUT_LISTING"));
        optimizations.addAll(filter);
        return Trial.run(Ablation.with(optimizations, query), edges, 60).engine();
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
}
