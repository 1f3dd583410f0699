package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.IntUnaryOperator;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** Writes rows of figures, such as counts, in any format of results. A table waits for its last row, to line them up. */
public final class RowWriter {
    /** A longer table is lined up in parts. */
    private static final int MAX_HELD_ROWS = 10_000;

    private final EventWriter.Format format;
    private final List<String> columns;
    private final OutputStream out;
    private final @Nullable Rows rows;
    private final List<List<@Nullable Object>> held = new ArrayList<>();

    public RowWriter(EventWriter.Format format, List<String> columns, OutputStream out) throws IOException {
        this.format = format;
        this.columns = columns;
        this.out = new BufferedOutputStream(out, 1 << 16);

        rows = format == EventWriter.Format.CSV || format == EventWriter.Format.PARQUET
                ? Rows.of(format, this.out)
                : null;
        if (rows != null) {
            rows.writeHeader(columns, Set.of());
        } else if (format == EventWriter.Format.TABLE) {
            write(columns.stream().map(name -> name.toUpperCase(Locale.ROOT)).toList());
        }
    }

    /** Takes a value for each column, as {@link Json} does. */
    public void write(List<? extends @Nullable Object> values) throws IOException {
        if (format == EventWriter.Format.JSONL) {
            Map<String, @Nullable Object> fields = new LinkedHashMap<>();
            columns.forEach(name -> fields.put(name, values.get(fields.size())));
            out.write((Json.of(fields) + "\n").getBytes(UTF_8));
        } else if (rows != null) {
            rows.writeRow(values);
        } else {
            held.add(new ArrayList<>(values));
            if (held.size() == MAX_HELD_ROWS) {
                flush();
            }
        }
    }

    /** Call after the last row. */
    public void flush() throws IOException {
        writeTable(held, out);
        held.clear();
        out.flush();
    }

    /** Writes some rows of one length, lined up. */
    public static void writeTable(List<List<@Nullable Object>> rows, OutputStream out) throws IOException {
        List<List<String>> texts = rows.stream()
                .map(row -> row.stream()
                        .map(ReturnedValues::asText)
                        .map(Texts::printable)
                        .toList())
                .toList();
        for (String line : lineUp(texts)) {
            out.write((line + "\n").getBytes(UTF_8));
        }
    }

    /** The lines of a table whose rows have one length. */
    public static List<String> lineUp(List<List<String>> rows) {
        int[] widths = new int[rows.isEmpty() ? 0 : rows.get(0).size()];
        rows.forEach(row ->
                Arrays.setAll(widths, i -> Math.max(widths[i], row.get(i).length())));
        return rows.stream().map(row -> padded(row, i -> widths[i])).toList();
    }

    /** One line of a table, given the width of each column. */
    static String padded(List<String> row, IntUnaryOperator widths) {
        StringBuilder line = new StringBuilder();
        for (int i = 0; i < row.size(); i++) {
            line.append(row.get(i))
                    .append(" ".repeat(widths.applyAsInt(i) - row.get(i).length() + 2));
        }
        return line.toString().stripTrailing();
    }
}
