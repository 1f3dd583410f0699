package org.chronomatch.report;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.Json;
import org.jspecify.annotations.Nullable;

/** The page of a backtest: for each rule, its alerts, precision and recall against the values that were tried. */
public final class BacktestReport {
    /**
     * What was tried.
     *
     * @param truth the column that labels edges, if there is one
     * @param labelled how many it labels
     * @param from the time from which alerts count, as the user wrote it
     * @param cautions why the figures may be off
     */
    public record Run(
            List<String> inputs,
            long edges,
            @Nullable String truth,
            long labelled,
            @Nullable String from,
            List<String> cautions) {}

    /**
     * How a rule has done with one choice of values.
     *
     * @param values by the name of their parameter
     */
    public record Row(
            String rule,
            Map<String, String> values,
            long alerts,
            long groups,
            long trueAlerts,
            @Nullable Double precision,
            @Nullable Double recall) {}

    private BacktestReport() {}

    public static String html(List<Row> scores, Run run) {
        Map<String, @Nullable Object> data = new TreeMap<>();
        data.put("inputs", Pages.withoutFolders(run.inputs()));
        data.put("edges", run.edges());
        data.put("truth", run.truth());
        data.put("from", run.from());
        data.put("cautions", run.cautions());
        data.put("labelled", run.labelled());
        data.put("parameters", List.copyOf(scores.get(0).values().keySet()));
        data.put("rows", scores.stream().map(BacktestReport::describe).toList());
        return Pages.backtest(Json.of(data));
    }

    private static Map<String, @Nullable Object> describe(Row score) {
        Map<String, @Nullable Object> row = new TreeMap<>();
        row.put("pattern", score.rule());
        row.put("values", List.copyOf(score.values().values()));
        row.put("alerts", score.alerts());
        row.put("groups", score.groups());
        row.put("true", score.trueAlerts());
        row.put("precision", score.precision());
        row.put("recall", score.recall());
        return row;
    }
}
