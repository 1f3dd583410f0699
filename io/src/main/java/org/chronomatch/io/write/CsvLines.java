package org.chronomatch.io.write;

import de.siegmar.fastcsv.writer.CsvWriter;
import de.siegmar.fastcsv.writer.LineDelimiter;
import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Writes rows of CSV that a spreadsheet shows, and does not run. */
public final class CsvLines implements Rows {
    private final CsvWriter csv;
    private final List<String> row = new ArrayList<>();

    public CsvLines(OutputStream out) {
        csv = CsvWriter.builder().lineDelimiter(LineDelimiter.LF).build(new Unflushed(out));
    }

    @Override
    public void writeHeader(List<String> names, Set<Integer> dateColumns) throws IOException {
        write(names);
    }

    @Override
    public void writeRow(List<? extends @Nullable Object> cells) throws IOException {
        for (Object cell : cells) {
            row.add(cell instanceof String text ? defused(text) : ReturnedValues.asText(cell));
        }
        csv.writeRecord(row).flush();
        row.clear();
    }

    /** Nothing is left in a buffer of its own. */
    public void write(List<String> cells) throws IOException {
        writeRow(cells);
    }

    /** A spreadsheet runs a cell that starts with one of these as a formula, unless it is a plain number. */
    private static String defused(String cell) {
        String text = cell.stripLeading();
        boolean formula = !text.isEmpty() && "=+-@\uff1d\uff0b\uff0d\uff20".indexOf(text.charAt(0)) >= 0;
        boolean control = cell.startsWith("\t") || cell.startsWith("\r") || cell.startsWith("\n");
        return control || (formula && Numerals.plain(cell) == null) ? "'" + cell : cell;
    }

    /** Lets the CSV writer empty its own buffer after each row without emptying the one behind it. */
    private static final class Unflushed extends java.io.FilterOutputStream {
        Unflushed(OutputStream out) {
            super(out);
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
        }

        @Override
        public void flush() {}
    }
}
