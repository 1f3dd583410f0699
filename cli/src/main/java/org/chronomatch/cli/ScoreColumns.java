package org.chronomatch.cli;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.RowWriter;
import org.chronomatch.runtime.backtest.Score;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** The rows of {@code backtest}. */
final class ScoreColumns {
    private static final List<String> OF_ALERTS = List.of("alerts", "groups");
    private static final List<String> OF_TRUTH = List.of("true", "precision", "recall");
    private static final int PLACES_IN_A_TABLE = 3;

    private ScoreColumns() {}

    static void write(List<Score> scores, boolean hasTruth, EventWriter.Format format, OutputStream out)
            throws IOException {
        List<String> columns = new ArrayList<>(List.of("pattern"));
        for (String name : scores.get(0).variant().values().keySet()) {
            boolean isTaken = name.equals("pattern") || OF_ALERTS.contains(name) || OF_TRUTH.contains(name);
            columns.add(isTaken ? "$" + name : name);
        }
        columns.addAll(OF_ALERTS);
        columns.addAll(hasTruth ? OF_TRUTH : List.of());
        RowWriter rows = new RowWriter(format, columns, out);
        for (Score score : scores) {
            List<@Nullable Object> row =
                    new ArrayList<>(List.of(score.variant().rule().name()));
            score.variant()
                    .values()
                    .values()
                    .forEach(value -> row.add(Objects.requireNonNullElse(Numerals.plain(value), value)));
            Collections.addAll(row, score.alerts(), score.groups());
            if (hasTruth) {
                Collections.addAll(
                        row, score.trueAlerts(), shown(score.precision(), format), shown(score.recall(), format));
            }
            rows.write(row);
        }
        rows.flush();
    }

    private static @Nullable Object shown(@Nullable Double share, EventWriter.Format format) {
        if (share == null) {
            return null;
        }
        BigDecimal exact = BigDecimal.valueOf(share);
        return format == EventWriter.Format.TABLE ? exact.setScale(PLACES_IN_A_TABLE, RoundingMode.HALF_UP) : exact;
    }
}
