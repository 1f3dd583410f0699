package org.chronomatch.io.row;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.zip.GZIPInputStream;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.compression.CompressionCodecFactory;
import org.apache.parquet.conf.PlainParquetConfiguration;
import org.apache.parquet.hadoop.CodecFactory;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;

/** Parquet's own codecs, and others in place of those that it would want from Hadoop. */
final class ParquetCodecs implements CompressionCodecFactory {
    private final CompressionCodecFactory usual = new CodecFactory(new PlainParquetConfiguration(), 0);

    @Override
    public BytesInputCompressor getCompressor(CompressionCodecName codec) {
        return usual.getCompressor(codec);
    }

    @Override
    public BytesInputDecompressor getDecompressor(CompressionCodecName codec) {
        return switch (codec) {
            case GZIP ->
                new Decompressor((page, size) -> readAll(new GZIPInputStream(new ByteArrayInputStream(page)), size));
            case BROTLI ->
                new Decompressor((page, size) ->
                        readAll(new org.brotli.dec.BrotliInputStream(new ByteArrayInputStream(page)), size));
            case LZ4 -> new Decompressor(ParquetCodecs::unpackOlderLz4);
            default -> usual.getDecompressor(codec);
        };
    }

    @Override
    public void release() {
        usual.release();
    }

    private static byte[] readAll(InputStream unpacked, int size) throws IOException {
        try (unpacked) {
            return unpacked.readNBytes(size);
        }
    }

    /** Hadoop puts the two sizes before each block. Some writers of this codec left them out. */
    private static byte[] unpackOlderLz4(byte[] page, int size) throws IOException {
        if (isFramed(page, size)) {
            return readAll(
                    new io.airlift.compress.lz4.Lz4HadoopStreams().createInputStream(new ByteArrayInputStream(page)),
                    size);
        }
        byte[] bare = new byte[size];
        return Arrays.copyOf(
                bare, new io.airlift.compress.lz4.Lz4Decompressor().decompress(page, 0, page.length, bare, 0, size));
    }

    private static boolean isFramed(byte[] page, int size) {
        ByteBuffer sizes = ByteBuffer.wrap(page);
        return page.length >= 2 * Integer.BYTES
                && Integer.compareUnsigned(sizes.getInt(), size) <= 0
                && Integer.compareUnsigned(sizes.getInt(), page.length) < 0;
    }

    private interface Codec {
        byte[] unpack(byte[] page, int size) throws IOException;
    }

    private record Decompressor(Codec codec) implements BytesInputDecompressor {
        @Override
        public BytesInput decompress(BytesInput page, int size) throws IOException {
            return BytesInput.from(codec.unpack(page.toInputStream().readAllBytes(), size));
        }

        @Override
        public void decompress(ByteBuffer page, int packedSize, ByteBuffer out, int size) throws IOException {
            byte[] packed = new byte[packedSize];
            page.get(page.position(), packed);
            out.put(codec.unpack(packed, size));
        }

        @Override
        public void release() {}
    }
}
