package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.BitSet;
import org.apache.parquet.bytes.BytesInput;
import org.apache.parquet.bytes.BytesUtils;

/**
 * The cells of one optional column in one row group, as a data page in the encoding PLAIN. The library's writers take several times as
 * long, for statistics and dictionaries that a table of features has no use for.
 */
final class ParquetPage {
    private final BitSet present = new BitSet();
    private final BitSet truths = new BitSet();
    private ByteBuffer values = ByteBuffer.allocate(1 << 12).order(ByteOrder.LITTLE_ENDIAN);
    private int rows;
    private int truthCount;

    void addMissing() {
        rows++;
    }

    void add(long whole) {
        nextValue(Long.BYTES).putLong(whole);
    }

    void add(double fraction) {
        nextValue(Double.BYTES).putDouble(fraction);
    }

    void add(boolean truth) {
        present.set(rows++);
        if (truth) {
            truths.set(truthCount);
        }
        truthCount++;
    }

    void add(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        nextValue(Integer.BYTES + bytes.length).putInt(bytes.length).put(bytes);
    }

    private ByteBuffer nextValue(int length) {
        present.set(rows++);
        if (values.remaining() < length) {
            values = ByteBuffer.allocate(2 * values.capacity() + length)
                    .order(ByteOrder.LITTLE_ENDIAN)
                    .put(values.flip());
        }
        return values;
    }

    /** The definition levels, as one bit-packed run behind its length, and then the values that are present. */
    BytesInput bytes() {
        byte[] levels = bitsOf(present, rows);
        BytesInput run =
                BytesInput.concat(BytesInput.fromUnsignedVarInt(levels.length << 1 | 1), BytesInput.from(levels));
        return BytesInput.concat(
                BytesInput.fromInt((int) run.size()),
                run,
                BytesInput.from(bitsOf(truths, truthCount)),
                BytesInput.from(values.array(), 0, values.position()));
    }

    private static byte[] bitsOf(BitSet bits, int count) {
        return Arrays.copyOf(bits.toByteArray(), BytesUtils.paddedByteCountFromBits(count));
    }
}
