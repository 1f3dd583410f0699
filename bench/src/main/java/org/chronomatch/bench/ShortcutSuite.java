package org.chronomatch.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.plan.Shortcut;
import org.chronomatch.io.run.Inputs;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** What each part of counting earns: the hard cases again with that one switched off. Reading is not timed. */
final class ShortcutSuite {
    private static final List<String> HARD = List.of(
            "mathoverflow 9_1_0.00",
            "mathoverflow 13_0_0.50",
            "mathoverflow 15_2_0.50",
            "email 7_1_0.25",
            "email 7_2_0.25",
            "email 11_1_1.00");

    private ShortcutSuite() {}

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
                streams.put(row.stream(), Trial.load(Inputs.of(row.stream()), List.of()));
            }
        }
        Markdown table = new Markdown(
                "Seconds, the better of two runs.",
                Stream.concat(Stream.of("without"), cases.stream().map(CasesSuite.Case::name))
                        .toArray(String[]::new));
        List<Set<Shortcut>> removals =
                new ArrayList<>(List.of(Set.of(), Set.of(Shortcut.CANDIDATE_SPACE), Set.of(Shortcut.FILTER_ON_DEMAND)));
        EnumSet.range(Shortcut.MULTIPLY_PARTS, Shortcut.INCLUSION_EXCLUSION)
                .forEach(shortcut -> removals.add(Set.of(shortcut)));
        for (Set<Shortcut> removed : removals) {
            Set<Shortcut> shortcuts = EnumSet.allOf(Shortcut.class);
            shortcuts.removeAll(removed);
            List<Object> cells = new ArrayList<>(
                    List.of(removed.isEmpty() ? "(nothing)" : removed.iterator().next()));
            for (CasesSuite.Case row : cases) {
                TemporalPattern query = Trial.query(row.query(), Span.parse(row.window()));
                Supplier<Trial> trial = () -> Trial.run(
                        Trial.engine(query, shortcuts, null), requireNonNull(streams.get(row.stream())), bench.cap);
                Trial first = trial.get();
                cells.add(
                        first.finished()
                                ? Math.min(first.seconds(), trial.get().seconds())
                                : ">" + Markdown.number(bench.cap));
            }
            table.row(cells.toArray());
        }
    }
}
