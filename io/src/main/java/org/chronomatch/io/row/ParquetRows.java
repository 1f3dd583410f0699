package org.chronomatch.io.row;

import static java.util.Objects.requireNonNull;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.apache.parquet.ParquetReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.io.LocalInputFile;
import org.apache.parquet.schema.MessageType;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.Source;
import org.jspecify.annotations.Nullable;

/** Reads Parquet, one row group at a time. A nested field has a dotted name, and a repeated one becomes a list. */
final class ParquetRows implements RowReader {
    private final ParquetFileReader file;
    private final @Nullable Path copy;
    private final Source.Progress progress;
    private final MessageType type;
    private final Schema schema;
    private final List<ColumnReader> readers = new ArrayList<>();
    private final ParquetValues values;
    private final long bytesPerRow;
    private long[] valuesLeft = new long[0];
    private long rowsLeft;
    private long number;
    private @Nullable Object[] cells = new Object[0];

    private ParquetRows(Path path, @Nullable Path copy, Source.Progress progress, InputOptions options)
            throws IOException {
        this.copy = copy;
        this.progress = progress;
        file = ParquetFileReader.open(
                new LocalInputFile(path),
                ParquetReadOptions.builder(new PlainParquetConfiguration())
                        .withCodecFactory(new ParquetCodecs())
                        .build());
        type = file.getFileMetaData().getSchema();
        bytesPerRow = Math.max(1, Files.size(path) / Math.max(1, file.getRecordCount()));
        values = new ParquetValues();
        schema = new Schema(type.getColumns().stream().map(ParquetRows::name).toList(), options.renames(), true);
    }

    /** The index of a Parquet file is at its end, so one that is piped or compressed is copied to disk first. */
    static RowReader open(Source source, InputStream bytes, Source.Progress progress, InputOptions options)
            throws IOException {
        Path path = source.file().orElse(null);
        Path copy = null;
        if (path == null || !isPlain(path)) {
            copy = Files.createTempFile("chronomatch", ".parquet");
            copy.toFile().deleteOnExit();
            try (OutputStream out = Files.newOutputStream(copy)) {
                bytes.transferTo(out);
            }
        }
        try {
            return new ParquetRows(copy != null ? copy : requireNonNull(path), copy, progress, options);
        } catch (IOException | RuntimeException e) {
            throw damaged();
        }
    }

    private static boolean isPlain(Path path) throws IOException {
        try (InputStream in = new BufferedInputStream(Files.newInputStream(path))) {
            return Source.magic(in).equals("PAR1");
        }
    }

    private static BadRecord damaged() {
        return BadRecord.fatal("the Parquet data is cut off, damaged or encrypted, or is packed with a codec other than"
                + " snappy, gzip, zstd or lz4; copy or write the file again");
    }

    private static String name(ColumnDescriptor column) {
        return String.join(".", column.getPath()).replaceAll("\\.(list|bag)\\.(element|item|array)", "");
    }

    @Override
    public @Nullable Row next() {
        progress.read((int) Math.min(bytesPerRow, Lines.MAX_RECORD_BYTES));
        try {
            while (rowsLeft == 0) {
                if (!startGroup()) {
                    return null;
                }
            }
            rowsLeft--;
            number++;
            cells = new Object[readers.size()];
            for (int column = 0; column < cells.length; column++) {
                cells[column] = readCell(column);
            }
            return Row.of(schema, cells);
        } catch (IOException | RuntimeException | LinkageError e) {
            throw damaged();
        }
    }

    private boolean startGroup() throws IOException {
        PageReadStore pages = file.readNextRowGroup();
        if (pages == null) {
            return false;
        }
        ColumnReadStoreImpl store = new ColumnReadStoreImpl(
                pages,
                new DummyRecordConverter(type).getRootConverter(),
                type,
                file.getFileMetaData().getCreatedBy());
        readers.clear();
        valuesLeft = new long[type.getColumns().size()];
        for (ColumnDescriptor column : type.getColumns()) {
            valuesLeft[readers.size()] = pages.getPageReader(column).getTotalValueCount();
            readers.add(store.getColumnReader(column));
        }
        rowsLeft = pages.getRowCount();
        return true;
    }

    private @Nullable Object readCell(int column) {
        ColumnReader reader = readers.get(column);
        if (reader.getDescriptor().getMaxRepetitionLevel() == 0) {
            return readValue(reader);
        }
        List<Object> items = new ArrayList<>();
        do {
            Optional.ofNullable(readValue(reader)).ifPresent(items::add);
        } while (--valuesLeft[column] > 0 && reader.getCurrentRepetitionLevel() > 0);
        return List.copyOf(items);
    }

    private @Nullable Object readValue(ColumnReader reader) {
        boolean present =
                reader.getCurrentDefinitionLevel() == reader.getDescriptor().getMaxDefinitionLevel();
        Object value = present ? values.read(reader) : null;
        reader.consume();
        return value;
    }

    @Override
    public Optional<Schema> header() {
        return Optional.of(schema);
    }

    @Override
    public long line() {
        return number;
    }

    @Override
    public String record() {
        return Arrays.toString(cells);
    }

    @Override
    public void close() throws IOException {
        file.close();
        if (copy != null) {
            Files.deleteIfExists(copy);
        }
    }
}
