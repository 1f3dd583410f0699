package org.chronomatch.runtime.state;

import java.io.DataInput;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;

/** Gathers bytes in memory. Java's own stream for that takes a lock for each. */
public final class ByteSink extends OutputStream {
    private byte[] bytes = new byte[128];
    private int size;

    @Override
    public void write(int value) {
        makeRoom(1);
        bytes[size++] = (byte) value;
    }

    @Override
    public void write(byte[] source, int offset, int length) {
        makeRoom(length);
        System.arraycopy(source, offset, bytes, size, length);
        size += length;
    }

    /** Takes so many bytes from an input. */
    void copy(DataInput in, int length) throws IOException {
        makeRoom(length);
        in.readFully(bytes, size, length);
        size += length;
    }

    private void makeRoom(int more) {
        if (more > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, more)));
        }
    }

    public byte[] toByteArray() {
        return Arrays.copyOf(bytes, size);
    }
}
