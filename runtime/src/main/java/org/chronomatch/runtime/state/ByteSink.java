package org.chronomatch.runtime.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataOutput;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.graph.Vertex;
import org.chronomatch.text.ShortIds;

/** Gathers the numbers and texts of a stored form in memory. Numbers have their highest byte first. */
public final class ByteSink {
    /** A size below this takes one byte. Any other is this byte, and an int32. */
    static final int LONG_SIZE = 0xFF;

    private final byte[] scratch = new byte[16];
    private byte[] bytes = new byte[128];
    private int size;

    void writeByte(int value) {
        makeRoom(1);
        bytes[size++] = (byte) value;
    }

    void writeInt(int value) {
        makeRoom(Integer.BYTES);
        for (int shift = Integer.SIZE - Byte.SIZE; shift >= 0; shift -= Byte.SIZE) {
            bytes[size++] = (byte) (value >> shift);
        }
    }

    void writeLong(long value) {
        writeInt((int) (value >> Integer.SIZE));
        writeInt((int) value);
    }

    void writeSize(int value) {
        writeByte(Math.min(value, LONG_SIZE));
        if (value >= LONG_SIZE) {
            writeInt(value);
        }
    }

    /** Puts a size in place of a size of 0 that was written before it was known. */
    void correctSize(int place, int value) {
        if (value < LONG_SIZE) {
            bytes[place] = (byte) value;
            return;
        }
        byte[] rest = Arrays.copyOfRange(bytes, place + 1, size);
        size = place;
        writeSize(value);
        write(rest, 0, rest.length);
    }

    void write(byte[] source, int from, int to) {
        makeRoom(to - from);
        System.arraycopy(source, from, bytes, size, to - from);
        size += to - from;
    }

    void writeText(String text) {
        byte[] encoded = text.getBytes(UTF_8);
        writeText(encoded, 0, encoded.length);
    }

    /** The same as its id as text. A vertex would keep the string that it is asked for. */
    void writeId(Vertex vertex) {
        if (vertex.idCode() >= 0 || vertex.idCode() == ShortIds.NONE) {
            writeText(vertex.id());
        } else {
            writeText(scratch, ShortIds.unpack(vertex.idCode(), scratch), scratch.length);
        }
    }

    void writeText(byte[] utf8, int from, int to) {
        writeSize(to - from);
        write(utf8, from, to);
    }

    public void writeTexts(List<String> texts) {
        writeSize(texts.size());
        for (int i = 0; i < texts.size(); i++) {
            writeText(texts.get(i));
        }
    }

    private void makeRoom(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, more)));
        }
    }

    public int size() {
        return size;
    }

    /** The array whose first {@link #size} bytes have been written. It is valid until the next write. */
    public byte[] array() {
        return bytes;
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, size);
    }

    /** Empties it, and returns it. */
    public ByteSink clear() {
        size = 0;
        return this;
    }

    public void writeTo(DataOutput out) throws IOException {
        out.write(bytes, 0, size);
    }
}
