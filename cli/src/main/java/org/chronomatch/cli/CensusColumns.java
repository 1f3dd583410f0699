package org.chronomatch.cli;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.stream.Stream;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.RowWriter;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.runtime.census.CensusRow;
import org.jspecify.annotations.Nullable;

/** The columns in which the rows of a census are written. */
final class CensusColumns {
    private static final int GRID = 6;

    private final Map<String, Function<CensusRow, @Nullable Object>> columns = new LinkedHashMap<>();
    private final boolean mayBeGrid;

    /** @param rules how many are counted; none for motifs */
    CensusColumns(CensusOptions options, int rules, EventWriter.Format format, TimeText times) {
        mayBeGrid = rules == 0 && format == EventWriter.Format.TABLE && options.by == null && options.every == null;
        if (options.every != null) {
            columns.put(
                    "from",
                    row -> format == EventWriter.Format.TABLE
                            ? times.forPeople(BigInteger.valueOf(row.from().orElseThrow()))
                            : times.value(row.from().orElseThrow()));
        }
        if (rules > 1) {
            columns.put("pattern", CensusRow::name);
        }
        if (options.by != null) {
            boolean isTaken = columns.containsKey(options.by)
                    || options.by.equals("count")
                    || (options.compares() && List.of("mean", "sd", "z").contains(options.by));
            columns.put(
                    isTaken ? options.by + ".id" : options.by,
                    row -> row.length().isPresent()
                            ? BigInteger.valueOf(row.length().getAsInt())
                            : row.vertex().orElseThrow());
        }
        if (rules == 0) {
            columns.put("motif", CensusRow::name);
        }
        if (rules == 0 && options.by != null) {
            columns.put("role", row -> row.role().orElseThrow());
        }
        columns.put("count", CensusRow::count);
        if (options.compares()) {
            addBaseline(new MathContext(format == EventWriter.Format.TABLE ? 4 : 12));
        }
    }

    private void addBaseline(MathContext digits) {
        columns.put("mean", row -> rounded(row.baseline().orElseThrow().mean(), digits));
        columns.put(
                "sd",
                row -> rounded(BigDecimal.valueOf(row.baseline().orElseThrow().sd()), digits));
        columns.put(
                "z",
                row -> row.baseline().orElseThrow().z().stream()
                        .mapToObj(z -> rounded(BigDecimal.valueOf(z), digits))
                        .findAny()
                        .orElse(null));
    }

    /** No digit before the point is lost. */
    private static BigDecimal rounded(BigDecimal number, MathContext digits) {
        return number.setScale(Math.max(0, number.round(digits).scale()), RoundingMode.HALF_UP)
                .stripTrailingZeros();
    }

    void write(Stream<CensusRow> rows, EventWriter.Format format, OutputStream out) throws IOException {
        List<CensusRow> few = mayBeGrid ? rows.toList() : List.of();
        if (few.size() == GRID * GRID && few.get(0).name().equals("ab cb ab")) {
            for (String figure : columns.containsKey("z") ? List.of("count", "mean", "z") : List.of("count")) {
                writeGrid(few, figure, out);
            }
            return;
        }
        RowWriter writer = new RowWriter(format, List.copyOf(columns.keySet()), out);
        Iterator<CensusRow> each = mayBeGrid ? few.iterator() : rows.iterator();
        while (each.hasNext()) {
            CensusRow row = each.next();
            writer.write(columns.values().stream()
                    .<@Nullable Object>map(column -> column.apply(row))
                    .toList());
        }
        writer.flush();
    }

    /** A row has the first two edges, and a column the third. */
    private void writeGrid(List<CensusRow> rows, String figure, OutputStream out) throws IOException {
        if (!figure.equals("count")) {
            out.write('\n');
        }
        List<List<@Nullable Object>> lines = new ArrayList<>();
        for (int line = 0; line <= GRID; line++) {
            List<CensusRow> own = rows.subList(Math.max(0, line - 1) * GRID, Math.max(1, line) * GRID);
            List<@Nullable Object> cells = new ArrayList<>();
            cells.add(
                    line == 0
                            ? figure.toUpperCase(Locale.ROOT)
                            : own.get(0).name().substring(0, "ab cb".length()));
            for (CensusRow row : own) {
                cells.add(
                        line == 0
                                ? row.name().substring("ab cb ".length())
                                : requireNonNull(columns.get(figure)).apply(row));
            }
            lines.add(cells);
        }
        RowWriter.writeTable(lines, out);
    }
}
