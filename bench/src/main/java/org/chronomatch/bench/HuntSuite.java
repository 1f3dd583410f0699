package org.chronomatch.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.chronomatch.StreamMatcher;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Patterns;

/** Counts random rules on a stream with a hub, and lists those whose work is far above their input plus their output. */
final class HuntSuite {
    private static final int RULES = 300;
    private static final int EDGES = 100_000;

    /** A rule is slow if it takes more steps than this for each edge and occurrence. */
    private static final int SLOW = 100;

    /** A slow rule is cut off once it has taken so many steps. */
    private static final long ENOUGH_STEPS = 20_000_000;

    private static final int EDGES_AT_A_TIME = 100;

    /** That in which the stream is read. */
    private static final TimeScale SCALE = new TimeScale(TimeUnit.SECONDS, 9);

    /** What a rule has done, with the first of its warnings. */
    private record Run(String rule, long edges, BigInteger occurrences, long steps, String warning) {
        double ratio() {
            return steps / (edges + occurrences.doubleValue());
        }
    }

    private HuntSuite() {}

    static void run(Bench bench) throws IOException {
        if (!Payments.areThere(bench)) {
            return;
        }
        List<Edge> edges =
                Trial.load(InputFiles.of(Payments.stream(bench, "exchange", bench.quick ? EDGES / 20 : EDGES)));
        int rules = bench.quick ? RULES / 20 : RULES;
        Markdown slow = new Markdown(
                "The rules with over " + SLOW
                        + " steps for each edge and occurrence. A step is a node of a search, or an entry that it reads.",
                "rule",
                "edges",
                "occurrences",
                "steps for each",
                "warning");
        Map<String, Integer> byWarning = new TreeMap<>();
        for (int rule = 0; rule < rules; rule++) {
            Run run = run(RandomRules.of(bench.seed * RULES + rule), edges);
            if (run.ratio() > SLOW) {
                slow.row("`" + run.rule() + "`", run.edges(), run.occurrences(), run.ratio(), run.warning());
                byWarning.merge(kindOf(run.warning()), 1, Integer::sum);
            }
        }
        Markdown causes = new Markdown("Those of " + rules + " rules, by their first warning.", "warning", "rules");
        byWarning.forEach(causes::row);
    }

    private static Run run(String rule, List<Edge> edges) {
        StreamMatcher matcher =
                StreamMatcher.builder(Patterns.parse(rule)).timeScale(SCALE).build();
        String warning = matcher.explain()
                .lines()
                .filter(line -> line.startsWith("At a hub"))
                .findFirst()
                .map(line -> line.replaceAll("^At a hub +|;.*", ""))
                .orElse("none");
        Run run = new Run(rule, 0, BigInteger.ZERO, 0, warning);
        for (int from = 0;
                from < edges.size()
                        && !(run.steps() > ENOUGH_STEPS && run.ratio() > SLOW)
                        && run.steps() < 10 * ENOUGH_STEPS;
                from += EDGES_AT_A_TIME) {
            int to = Math.min(edges.size(), from + EDGES_AT_A_TIME);
            matcher.addAll(edges.subList(from, to));
            Map<String, Long> counters = matcher.statistics();
            long steps = Stream.of("search_nodes", "entries_scanned", "members_sought")
                    .mapToLong(name -> requireNonNull(counters.get(name)))
                    .sum();
            run = new Run(rule, to, matcher.occurrences(), steps, warning);
        }
        return run;
    }

    /** A warning without the names and the conditions of its rule. */
    private static String kindOf(String warning) {
        return warning.replaceAll(": .* only filters", ": a condition only filters")
                .replaceAll("\\b[xyzwr]\\b", "an edge");
    }
}
