package org.chronomatch.io.row;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Parquet's own codecs, and the JDK's gzip in place of the one that it would want from Hadoop. */
final class ParquetCodecs implements CompressionCodecFactory {
    private final CompressionCodecFactory usual = new CodecFactory(new PlainParquetConfiguration(), 0);

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        return usual.getCompressor(codec);
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return codec == CompressionCodecName.GZIP ? new Gunzip() : usual.getDecompressor(codec);
    }

    @Override
    public void release() {
        usual.release();
    }

    private static final class Gunzip implements BytesInputDecompressor {
        @Override
        public BytesInput decompress(BytesInput page, int size) throws IOException {
            return BytesInput.from(gunzip(page, size));
        }

        @Override
        public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size) throws IOException {
            out.put(gunzip(BytesInput.from(page.slice(page.position(), packedSize)), size));
        }

        private static byte[] gunzip(BytesInput page, int size) throws IOException {
            try (InputStream in = new GZIPInputStream(page.toInputStream())) {
                return in.readNBytes(size);
            }
        }

        @Override
        public void release() {}
    }
}
