package org.chronomatch.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.ablation.Ablation;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** What each part of counting earns: the hard cases again with that one switched off. Reading is not timed. */
final class OptimizationSuite {
    private static final List<String> HARD = List.of(
            "mathoverflow 9_1_0.00",
            "mathoverflow 13_0_0.50",
            "mathoverflow 15_2_0.50",
            "email 7_1_0.25",
            "email 7_2_0.25",
            "email 11_1_1.00");

    private static final TemporalPattern PATH =
            Patterns.parse("MATCH (:L0)-->(:L1)-->(:L2)-->(:L3)-->(:L4)-->(:L5)-->(:L6) WITHIN 10000");

    private OptimizationSuite() {}

    static void run(Bench bench) throws IOException {
        if (!bench.has("bench/cases.tsv")) {
            return;
        }
        List<CasesSuite.Case> cases = CasesSuite.read(bench).stream()
                .filter(row -> HARD.contains(row.name()))
                .limit(bench.quick ? 1 : HARD.size())
                .toList();
        Map<Path, List<Edge>> streams = new HashMap<>();
        for (CasesSuite.Case row : cases) {
            if (!streams.containsKey(row.stream())) {
                streams.put(row.stream(), Trial.load(InputFiles.of(row.stream())));
            }
        }
        Markdown table = new Markdown(
                "Seconds, the better of two runs.",
                Stream.of(Stream.of("without"), cases.stream().map(CasesSuite.Case::name), Stream.of("layers"))
                        .flatMap(names -> names)
                        .toArray(String[]::new));
        List<String> removals = new ArrayList<>(List.of("(nothing)", "CANDIDATE_SPACE", "FILTER_ON_DEMAND"));
        removals.addAll(from("MULTIPLY_PARTS"));
        for (String removed : removals) {
            List<String> optimizations = new ArrayList<>(Ablation.optimizations());
            optimizations.remove(removed);
            List<Object> cells = new ArrayList<>(List.of(removed));
            for (CasesSuite.Case row : cases) {
                TemporalPattern query = Trial.query(row.query(), Span.parse(row.window()));
                cells.add(time(query, optimizations, requireNonNull(streams.get(row.stream())), bench.cap));
            }
            cells.add(time(PATH, optimizations, layers(), bench.cap));
            table.row(cells.toArray());
        }
    }

    /** An optimization, and all that are listed after it. */
    static List<String> from(String first) {
        List<String> all = Ablation.optimizations();
        return all.subList(all.indexOf(first), all.size());
    }

    private static Object time(TemporalPattern query, List<String> optimizations, List<Edge> edges, double cap) {
        Trial first = Trial.run(Ablation.with(optimizations, query), edges, cap);
        return first.finished()
                ? Math.min(
                        first.seconds(),
                        Trial.run(Ablation.with(optimizations, query), edges, cap)
                                .seconds())
                : ">" + Markdown.number(cap);
    }

    /** Tiers of 30 vertices, each joined to all of the next: many ways to one vertex, as in a supply chain. */
    private static List<Edge> layers() {
        BiFunction<Integer, Integer, Vertex> vertex =
                (layer, index) -> Vertex.of(30L * layer + index).withLabels(List.of("L" + layer));
        return IntStream.range(0, 6 * 900)
                .mapToObj(i -> Edge.of(vertex.apply(i / 900, i / 30 % 30), vertex.apply(i / 900 + 1, i % 30), i))
                .toList();
    }
}
