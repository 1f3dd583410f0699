package org.chronomatch.report;

import static java.util.Objects.requireNonNull;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.chronomatch.Event;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** Gathers what the report shows, in memory that does not grow with the result: totals, and a random sample. */
public final class Report {
    /**
     * The run that is reported on.
     *
     * @param inputs their names, with or without folders
     * @param clock the time at which the input ended, in ticks. An alert that expires later is open
     * @param cautions why there may be more than is shown
     */
    public record Run(List<String> inputs, long edges, long clock, List<String> cautions) {}

    private final Map<String, Tally> rules = new LinkedHashMap<>();
    private final Sample sample = new Sample();
    private final Histogram histogram = new Histogram();
    private final Ranking ranking = new Ranking();
    private final TimeText times;

    private static final class Tally {
        final TemporalPattern rule;
        final List<String> vertices;
        long alerts;

        Tally(TemporalPattern rule) {
            this.rule = rule;
            vertices = rule.grouping().map(Grouping::vertices).orElse(rule.vertices());
        }
    }

    public Report(List<TemporalPattern> rules, TimeText times) {
        rules.forEach(rule -> this.rules.put(rule.name(), new Tally(rule)));
        this.times = times;
    }

    /**
     * Takes one event. They come in order of time.
     *
     * @param keys those of its group, or else the ids of its match's vertices
     * @param json makes the event's text, for the few that are kept
     */
    public void add(Event.Type type, String rule, long time, Map<String, String> keys, Supplier<String> json) {
        Tally tally = requireNonNull(rules.get(rule));
        List<String> group = tally.rule.grouping().isPresent() ? List.copyOf(keys.values()) : List.of();
        if (type == Event.Type.EXPIRE) {
            sample.groupExpired(rule, group, json);
        }
        if (type != Event.Type.OCCUR) {
            return;
        }
        tally.alerts++;
        histogram.add(time);
        for (String vertex : tally.vertices) {
            ranking.add(requireNonNull(keys.get(vertex)));
        }
        sample.occurred(rule, group, json);
    }

    /** The whole page. */
    public String html(Run run) {
        Map<String, Object> data = new TreeMap<>(histogram.describe(times));
        data.putAll(ranking.describe());
        data.put(
                "total",
                rules.values().stream().mapToLong(tally -> tally.alerts).sum());
        data.put("edges", run.edges());
        data.put("clock", times.value(run.clock()));
        data.put("cautions", run.cautions());
        data.put("inputs", Pages.withoutFolders(run.inputs()));
        data.put("rules", rules.values().stream().map(Report::describe).toList());
        data.put("sample", sample.alerts());
        return Pages.report(Json.of(data));
    }

    private static Map<String, @Nullable Object> describe(Tally tally) {
        Map<String, @Nullable Object> fields = RuleCard.of(tally.rule);
        fields.put("count", tally.alerts);
        return fields;
    }
}
