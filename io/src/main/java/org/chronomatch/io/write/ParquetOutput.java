package org.chronomatch.io.write;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.value.NumberValue;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into a Parquet file. A column's type is known only after its last row, so the rows wait in a temporary file, and closing
 * this stream writes them. They come as {@link Lines}, which are text, and so can be held back or sent from a cluster as other formats are.
 */
public final class ParquetOutput extends OutputStream {
    /** A key in the file's metadata, by which it is known as a result. */
    public static final String MARK = "chronomatch.results";

    /** How much text makes a row group, and how much is looked through at a time. */
    private static final int ROW_GROUP_BYTES = 8 << 20;

    private static final int PENDING_BYTES = 1 << 16;

    /** Writes each row as a JSON array on a line. The first has, for each column, its name and whether it holds dates. */
    static final class Lines implements Rows {
        private final OutputStream out;
        private final Json json = new Json();

        Lines(OutputStream out) {
            this.out = out;
        }

        @Override
        public void writeHeader(List<String> names, Set<Integer> dateColumns) throws IOException {
            json.clear().open('[');
            for (int column = 0; column < names.size(); column++) {
                json.text(names.get(column)).value(dateColumns.contains(column));
            }
            json.close(']').close('\n').writeTo(out);
        }

        @Override
        public void writeRow(List<? extends @Nullable Object> cells) throws IOException {
            json.clear().open('[');
            for (Object cell : cells) {
                boolean isNested = !(cell instanceof NumberValue || cell instanceof String)
                        && (cell instanceof Collection<?> || cell instanceof Map<?, ?>);
                json.value(isNested ? Json.of(cell) : cell);
            }
            json.close(']').close('\n').writeTo(out);
        }
    }

    private final OutputStream out;
    private final Path spool = Files.createTempFile("chronomatch", ".rows");
    private final OutputStream spooled = Files.newOutputStream(spool);
    private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
    private final List<ResultColumn> columns = new ArrayList<>();

    /** The length of each row group in the temporary file. */
    private final List<Integer> groupLengths = new ArrayList<>();

    /** Starts a file on a stream, which it leaves open. */
    public ParquetOutput(OutputStream out) throws IOException {
        this.out = out;
        spool.toFile().deleteOnExit();
    }

    @Override
    public void write(int b) throws IOException {
        write(new byte[] {(byte) b});
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        int endOfLines = offset + length;
        while (endOfLines > offset && bytes[endOfLines - 1] != '\n') {
            endOfLines--;
        }
        pending.write(bytes, offset, endOfLines - offset);
        if (endOfLines > offset && pending.size() >= PENDING_BYTES) {
            spoolPending();
        }
        pending.write(bytes, endOfLines, offset + length - endOfLines);
    }

    /** Shows the cells of some whole lines to their columns. */
    private void spoolPending() throws IOException {
        byte[] lines = pending.toByteArray();
        pending.reset();
        SpooledCells cells = new SpooledCells(lines);
        for (boolean hasHeader = !columns.isEmpty(); !hasHeader && cells.hasNext(); ) {
            cells.next();
            String name = cells.text();
            hasHeader = cells.next();
            columns.add(new ResultColumn(name, cells.isTrue()));
        }
        int firstRow = cells.position();
        while (cells.hasNext()) {
            for (ResultColumn column : columns) {
                cells.next();
                column.admit(cells);
            }
        }
        if (firstRow < lines.length) {
            spooled.write(lines, firstRow, lines.length - firstRow);
            int last = groupLengths.size() - 1;
            int begun = last >= 0 && groupLengths.get(last) < ROW_GROUP_BYTES ? groupLengths.remove(last) : 0;
            groupLengths.add(begun + lines.length - firstRow);
        }
    }

    /** Writes the file, unless not even a header has come. */
    @Override
    public void close() throws IOException {
        try (spooled) {
            spoolPending();
            if (!columns.isEmpty()) {
                writeFile();
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        } finally {
            Files.deleteIfExists(spool);
        }
    }

    private void writeFile() throws IOException {
        ParquetFile file = new ParquetFile(columns, out);
        int threads = Runtime.getRuntime().availableProcessors();
        Queue<CompletableFuture<ParquetFile.RowGroup>> encoding = new ArrayDeque<>();
        try (InputStream in = Files.newInputStream(spool)) {
            for (int length : groupLengths) {
                byte[] rows = in.readNBytes(length);
                encoding.add(Workers.start(threads, () -> file.encode(rows)));
                while (encoding.size() > threads) {
                    file.append(Workers.await(encoding.remove()));
                }
            }
        }
        while (!encoding.isEmpty()) {
            file.append(Workers.await(encoding.remove()));
        }
        file.end(Map.of(MARK, "1"));
    }
}
