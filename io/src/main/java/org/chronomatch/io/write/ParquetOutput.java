package org.chronomatch.io.write;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.apache.parquet.conf.ParquetConfiguration;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.MessageType;
import org.jspecify.annotations.Nullable;

/**
 * Turns rows into a Parquet file. A column's type is known only after its last row, so the rows wait in a temporary file, and closing
 * this stream writes them. They come as {@link Lines}, which are text, and so can be held back or sent from a cluster as other formats are.
 */
public final class ParquetOutput extends OutputStream {
    /** A key in the file's metadata, by which it is known as a result. */
    public static final String MARK = "chronomatch.results";

    private static final long ROW_GROUP_BYTES = 32 << 20;
    private static final JsonFactory JSON = JsonFactory.builder()
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .build())
            .build();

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
                json.value(cell instanceof Collection<?> || cell instanceof Map<?, ?> ? Json.of(cell) : cell);
            }
            json.close(']').close('\n').writeTo(out);
        }
    }

    private final OutputStream out;
    private final Path spool = Files.createTempFile("chronomatch", ".rows");
    private final OutputStream spooled = new BufferedOutputStream(Files.newOutputStream(spool), 1 << 16);

    /** @param out is left open */
    public ParquetOutput(OutputStream out) throws IOException {
        this.out = out;
        spool.toFile().deleteOnExit();
    }

    @Override
    public void write(int b) throws IOException {
        spooled.write(b);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        spooled.write(bytes, offset, length);
    }

    /** Writes the file, unless not even a header has come. */
    @Override
    public void close() throws IOException {
        try {
            spooled.close();
            if (Files.size(spool) > 0) {
                writeFile(readTypes());
            }
        } finally {
            Files.deleteIfExists(spool);
        }
    }

    private List<ResultColumn> readTypes() throws IOException {
        List<ResultColumn> columns = new ArrayList<>();
        try (JsonParser rows = JSON.createParser(spool.toFile())) {
            rows.nextToken();
            while (rows.nextToken() != JsonToken.END_ARRAY) {
                columns.add(new ResultColumn(rows.getText(), columns.size(), rows.nextToken() == JsonToken.VALUE_TRUE));
            }
            while (rows.nextToken() != null) {
                for (int column = 0; rows.nextToken() != JsonToken.END_ARRAY; column++) {
                    columns.get(column).admit(rows);
                }
            }
        }
        return columns;
    }

    private void writeFile(List<ResultColumn> columns) throws IOException {
        try (JsonParser rows = JSON.createParser(spool.toFile());
                ParquetWriter<JsonParser> file = new Builder(new Destination(out), new RowSupport(columns))
                        .withConf(new PlainParquetConfiguration())
                        .withCompressionCodec(CompressionCodecName.SNAPPY)
                        .withRowGroupSize(ROW_GROUP_BYTES)
                        .build()) {
            rows.nextToken();
            rows.skipChildren();
            while (rows.nextToken() != null) {
                file.write(rows);
            }
        } catch (UncheckedIOException e) {
            throw e.getCause();
        }
    }

    /** Takes a parser that is at the start of a row, and leaves it at the end. */
    private static final class RowSupport extends WriteSupport<JsonParser> {
        private final List<ResultColumn> columns;
        private @Nullable RecordConsumer consumer;

        RowSupport(List<ResultColumn> columns) {
            this.columns = columns;
        }

        @Override
        public WriteContext init(org.apache.hadoop.conf.Configuration unused) {
            return init(new PlainParquetConfiguration());
        }

        @Override
        public WriteContext init(ParquetConfiguration unused) {
            return new WriteContext(
                    new MessageType(
                            "results",
                            columns.stream().map(ResultColumn::parquetType).toList()),
                    Map.of(MARK, "1"));
        }

        @Override
        public void prepareForWrite(RecordConsumer consumer) {
            this.consumer = consumer;
        }

        @Override
        public void write(JsonParser row) {
            RecordConsumer record = requireNonNull(consumer);
            record.startMessage();
            try {
                for (int column = 0; row.nextToken() != JsonToken.END_ARRAY; column++) {
                    columns.get(column).write(row, record);
                }
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            record.endMessage();
        }
    }

    private static final class Builder extends ParquetWriter.Builder<JsonParser, Builder> {
        private final RowSupport support;

        Builder(OutputFile file, RowSupport support) {
            super(file);
            this.support = support;
        }

        @Override
        protected Builder self() {
            return this;
        }

        @Override
        protected WriteSupport<JsonParser> getWriteSupport(org.apache.hadoop.conf.Configuration unused) {
            return support;
        }

        @Override
        protected WriteSupport<JsonParser> getWriteSupport(ParquetConfiguration unused) {
            return support;
        }
    }

    /** A stream as Parquet's writer wants it. */
    private static final class Destination extends PositionOutputStream implements OutputFile {
        private final OutputStream out;
        private long position;

        Destination(OutputStream out) {
            this.out = new BufferedOutputStream(out, 1 << 16);
        }

        @Override
        public PositionOutputStream create(long blockSize) {
            return this;
        }

        @Override
        public PositionOutputStream createOrOverwrite(long blockSize) {
            return this;
        }

        @Override
        public boolean supportsBlockSize() {
            return false;
        }

        @Override
        public long defaultBlockSize() {
            return 0;
        }

        @Override
        public long getPos() {
            return position;
        }

        @Override
        public void write(int b) throws IOException {
            out.write(b);
            position++;
        }

        @Override
        public void write(byte[] bytes, int offset, int length) throws IOException {
            out.write(bytes, offset, length);
            position += length;
        }

        @Override
        public void close() throws IOException {
            out.flush();
        }
    }
}
