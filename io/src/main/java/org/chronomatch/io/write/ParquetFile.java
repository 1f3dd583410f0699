package org.chronomatch.io.write;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.Encoding;
import org.apache.parquet.column.ParquetProperties;
import org.apache.parquet.column.statistics.Statistics;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.ParquetFileWriter;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.schema.MessageType;

/** Writes a Parquet file whose columns are known. Its row groups may be encoded on several threads at once. */
final class ParquetFile {
    /** Some rows, encoded and compressed. */
    record RowGroup(List<CompressedPage> pages, int rows) {}

    record CompressedPage(BytesInput bytes, int plainLength) {}

    private final List<ResultColumn> columns;
    private final MessageType schema;

    private final ParquetFileWriter file;

    /** @param out is left open */
    ParquetFile(List<ResultColumn> columns, OutputStream out) throws IOException {
        this.columns = columns;
        schema = new MessageType(
                "results", columns.stream().map(ResultColumn::parquetType).toList());

        file = new ParquetFileWriter(
                new Destination(out),
                schema,
                ParquetFileWriter.Mode.OVERWRITE,
                0,
                0,
                null,
                ParquetProperties.builder().build());
        file.start();
    }

    /** Takes some whole {@link ParquetOutput.Lines} of rows. Runs on any thread. */
    RowGroup encode(byte[] lines) {
        ParquetPage[] pages =
                Stream.generate(ParquetPage::new).limit(columns.size()).toArray(ParquetPage[]::new);
        int rows = 0;
        for (SpooledCells cells = new SpooledCells(lines); cells.hasNext(); rows++) {
            for (int column = 0; column < pages.length; column++) {
                cells.next();
                columns.get(column).write(cells, pages[column]);
            }
        }
        return new RowGroup(Stream.of(pages).map(page -> compress(page.bytes())).toList(), rows);
    }

    private static CompressedPage compress(BytesInput page) {
        CodecFactory codecs = new CodecFactory(new PlainParquetConfiguration(), (int) page.size());
        try {
            return new CompressedPage(
                    codecs.getCompressor(CompressionCodecName.SNAPPY).compress(page), (int) page.size());
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } finally {
            codecs.release();
        }
    }

    void append(RowGroup group) throws IOException {
        file.startBlock(group.rows());
        Iterator<CompressedPage> pages = group.pages().iterator();
        for (ColumnDescriptor column : schema.getColumns()) {
            CompressedPage page = pages.next();
            file.startColumn(column, group.rows(), CompressionCodecName.SNAPPY);
            file.writeDataPage(
                    group.rows(),
                    page.plainLength(),
                    page.bytes(),
                    Statistics.getBuilderForReading(column.getPrimitiveType()).build(),
                    group.rows(),
                    Encoding.RLE,
                    Encoding.RLE,
                    Encoding.PLAIN);
            file.endColumn();
        }
        file.endBlock();
    }

    void end(Map<String, String> metadata) throws IOException {
        file.end(metadata);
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
