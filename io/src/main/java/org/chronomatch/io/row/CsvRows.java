package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import de.siegmar.fastcsv.reader.AbstractBaseCsvCallbackHandler;
import de.siegmar.fastcsv.reader.CsvParseException;
import de.siegmar.fastcsv.reader.CsvReader;
import de.siegmar.fastcsv.reader.FieldMismatchStrategy;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.StringJoiner;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/** Reads CSV and TSV. A row is one string and the ends of its cells, so a cell that nobody reads costs only its copy. */
final class CsvRows implements RowReader {
    private final Lines lines;
    private final char separator;
    private final long linesBefore;
    private final Cells cells = new Cells();
    private final CsvReader<Cells> reader;
    private final Iterator<Cells> records;
    private final Schema schema;

    private CsvRows(Lines lines, Layout layout, InputOptions options) throws IOException {
        this.lines = lines;
        separator = layout.separator();
        linesBefore = lines.number();
        reader = CsvReader.builder()
                .fieldSeparator(separator)
                .extraFieldStrategy(FieldMismatchStrategy.IGNORE)
                .missingFieldStrategy(FieldMismatchStrategy.IGNORE)
                .allowUnclosedQuote(false)
                .maxBufferSize(2 * Lines.MAX_RECORD_BYTES)
                .build(cells, new InputStreamReader(lines.rest(), UTF_8));
        records = reader.iterator();
        List<String> names = new ArrayList<>(Collections.nCopies(layout.columns(), ""));
        if (layout.hasHeader() && advance()) {
            names.clear();
            for (int i = 0; i < cells.count; i++) {
                names.add(cells.cell(i).replaceFirst("^#", ""));
            }
        }
        schema = new Schema(names, options.renames(), false);
    }

    static RowReader open(Lines lines, Layout layout, InputOptions options) throws IOException {
        return new CsvRows(lines, layout, options);
    }

    private boolean advance() throws IOException {
        try {
            return records.hasNext() && records.next() != null;
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } catch (CsvParseException e) {
            Throwable cause = e.getCause() != null ? e.getCause() : e;
            if (cause instanceof RuntimeException own && !(cause instanceof CsvParseException)) {
                throw own;
            }
            throw BadRecord.fatal(
                    String.valueOf(cause.getMessage()).contains("buffer size")
                            ? Lines.TOO_LONG
                            : "a quote is not closed, or text follows a closing quote; close it, and double any quote inside");
        }
    }

    @Override
    public @Nullable Row next() throws IOException {
        while (advance()) {
            if (cells.length == 0) {
                continue;
            }
            int width = schema.names().size();
            if (cells.count < width || cells.ends[width - 1] < cells.length) {
                throw LineRows.wrongWidth(cells.count, width);
            }
            String text = new String(cells.chars, 0, cells.length);
            lines.checkText(text);
            if (separator == '\t'
                    && text.indexOf('\n') >= 0
                    && text.chars().filter(c -> c == '\t').count() >= width - 1) {
                throw BadRecord.fatal(
                        "a quote here runs on over what look like further records; close it, or double it");
            }
            return new TextRow(schema, text, Arrays.copyOf(cells.ends, width));
        }
        return null;
    }

    @Override
    public Optional<Schema> header() {
        return Optional.of(schema);
    }

    @Override
    public long line() {
        return linesBefore + cells.line;
    }

    @Override
    public String record() {
        StringJoiner record = new StringJoiner(String.valueOf(separator));
        for (int i = 0; i < cells.count; i++) {
            String cell = cells.cell(i);
            boolean plain = cell.chars().noneMatch(c -> c == separator || c == '"' || c == '\n' || c == '\r');
            record.add(plain ? cell : '"' + cell.replace("\"", "\"\"") + '"');
        }
        return record.toString();
    }

    @Override
    public void close() throws IOException {
        reader.close();
    }

    /** The cells of the last record, trimmed and end to end. */
    private static final class Cells extends AbstractBaseCsvCallbackHandler<Cells> {
        char[] chars = new char[256];
        int[] ends = new int[16];
        int length;
        int count;
        long line;

        @Override
        protected void handleBegin(long startingLine) {
            line = startingLine;
            length = 0;
            count = 0;
        }

        @Override
        protected void handleField(int index, char[] buffer, int offset, int size, boolean quoted) {
            int from = offset;
            int to = offset + size;
            while (from < to && isBlank(buffer[from])) {
                from++;
            }
            while (from < to && isBlank(buffer[to - 1])) {
                to--;
            }
            // The parser sees no quotes after a blank, as in: a, "b"
            if (!quoted && from > offset && to - from >= 2 && buffer[from] == '"' && buffer[to - 1] == '"') {
                from++;
                to--;
            }
            if (length + to - from + count > Lines.MAX_RECORD_BYTES) {
                throw BadRecord.fatal(Lines.TOO_LONG);
            }
            if (to - from > chars.length - length || count == ends.length) {
                chars = Arrays.copyOf(chars, Math.max(chars.length, 2 * (length + to - from)));
                ends = Arrays.copyOf(ends, Math.max(ends.length, 2 * count));
            }
            System.arraycopy(buffer, from, chars, length, to - from);
            length += to - from;
            ends[count++] = length;
        }

        private static boolean isBlank(char c) {
            return c == ' ' || c == '\t' || c == '\u00a0';
        }

        String cell(int index) {
            int start = index == 0 ? 0 : ends[index - 1];
            return new String(chars, start, ends[index] - start);
        }

        @Override
        protected Cells buildRecord() {
            return this;
        }
    }

    private static final class TextRow extends Row {
        private final String text;
        private final int[] ends;

        TextRow(Schema schema, String text, int[] ends) {
            super(schema);
            this.text = text;
            this.ends = ends;
        }

        private int start(int column) {
            return column == 0 ? 0 : ends[column - 1];
        }

        @Override
        public @Nullable Object cell(int column) {
            return start(column) == ends[column] ? null : text.substring(start(column), ends[column]);
        }

        @Override
        long plainNumber(int column) {
            return Decimals.parse(text, start(column), ends[column]);
        }

        @Override
        boolean hasPointOrComma(int column) {
            for (int i = start(column); i < ends[column]; i++) {
                if (text.charAt(i) == '.' || text.charAt(i) == ',') {
                    return true;
                }
            }
            return false;
        }

        @Override
        public long wholeNumber(int column) {
            int start = start(column);
            int length = ends[column] - start;
            if (length == 0 || length > 18 || (length > 1 && text.charAt(start) == '0')) {
                return -1;
            }
            long number = 0;
            for (int i = start; i < start + length; i++) {
                int digit = text.charAt(i) - '0';
                if (digit < 0 || digit > 9) {
                    return -1;
                }
                number = number * 10 + digit;
            }
            return number;
        }
    }
}
