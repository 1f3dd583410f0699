package org.chronomatch.report;

import java.math.BigInteger;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.SplittableRandom;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** Gathers what the report shows, in memory that does not grow with the result: totals, and a random sample. */
public final class Report {
    /**
     * The run that is reported on.
     *
     * @param inputs their names, with or without folders
     * @param total of all rules, and no more than a limit
     */
    public record Run(
            List<String> inputs,
            List<TemporalPattern> rules,
            Map<String, BigInteger> occurrencesByRule,
            BigInteger total,
            long edges,
            boolean complete) {}

    private static final int MAX_SAMPLE = 1000;
    private static final int MAX_SAMPLE_CHARS = 4 << 20;

    /** The sample is the events with the lowest random keys, so dropping the highest keeps it uniform. */
    private record Kept(double key, long order, String json) {}

    private final PriorityQueue<Kept> sample = new PriorityQueue<>(Comparator.comparingDouble(kept -> -kept.key()));
    private final SplittableRandom random = new SplittableRandom(1);
    private final Histogram histogram = new Histogram();
    private final Ranking ranking = new Ranking();
    private final TimeText times;
    private double keysBelow = 1;
    private long sampleChars;
    private long seen;

    public Report(TimeText times) {
        this.times = times;
    }

    /**
     * Takes one occurrence. They come in order of time.
     *
     * @param json makes the event's text, for the few that are kept
     */
    public void occurred(long time, Collection<String> vertices, Supplier<String> json) {
        histogram.add(time);
        vertices.forEach(ranking::add);
        double key = random.nextDouble();
        seen++;
        if (key < keysBelow) {
            Kept kept = new Kept(key, seen, json.get());
            sample.add(kept);
            sampleChars += kept.json().length();
            while (sample.size() > MAX_SAMPLE || (sampleChars > MAX_SAMPLE_CHARS && sample.size() > 1)) {
                keysBelow = sample.element().key();
                sampleChars -= sample.remove().json().length();
            }
        }
    }

    /** The whole page. */
    public String html(Run run) {
        Map<String, Object> data = new TreeMap<>(histogram.describe(times));
        data.putAll(ranking.describe());
        data.put("total", run.total());
        data.put("edges", run.edges());
        data.put("complete", run.complete());
        data.put(
                "inputs",
                run.inputs().stream()
                        .map(name -> name.replaceFirst(".*[/\\\\]", ""))
                        .toList());
        data.put("rules", run.rules().stream().map(rule -> describe(rule, run)).toList());
        data.put(
                "sample",
                sample.stream()
                        .sorted(Comparator.comparingLong(Kept::order))
                        .map(kept -> new Json.Raw(kept.json()))
                        .toList());
        return Pages.report(Json.of(data));
    }

    private static Map<String, Object> describe(TemporalPattern rule, Run run) {
        return Map.of(
                "name", rule.name(),
                "count", run.occurrencesByRule().getOrDefault(rule.name(), BigInteger.ZERO),
                "text", rule.toString().replaceAll(" (MATCH|WHERE|AND|WITHIN|GROUP BY|RETURN) ", "\n$1 "),
                "window", rule.window().map(Span::toString).orElse(""),
                "grouping", rule.grouping().map(Grouping::toString).orElse(""),
                "order",
                        rule.conditions().stream()
                                .filter(condition -> condition.operator() == Expression.Operator.BEFORE
                                        || condition.toString().matches("\\S+\\.time < \\S+\\.time"))
                                .map(Expression::toString)
                                .toList(),
                "edges",
                        rule.edges().stream()
                                .map(edge -> Map.of(
                                        "source",
                                        edge.source(),
                                        "target",
                                        edge.target(),
                                        "undirected",
                                        !edge.isDirected(),
                                        "label",
                                        edge.name()
                                                + (edge.isPath()
                                                        ? " {" + edge.minHops() + "," + edge.maxHops() + "}"
                                                        : "")))
                                .toList());
    }
}
