package org.chronomatch.server.store;

import java.io.InputStream;
import java.nio.ByteBuffer;

/** Reads bytes in memory. Java's own stream for that takes a lock for each. */
final class ByteSource extends InputStream {
    private final ByteBuffer bytes;

    ByteSource(byte[] bytes) {
        this.bytes = ByteBuffer.wrap(bytes);
    }

    @Override
    public int read() {
        return bytes.hasRemaining() ? Byte.toUnsignedInt(bytes.get()) : -1;
    }

    @Override
    public int read(byte[] target, int offset, int length) {
        int count = Math.min(length, bytes.remaining());
        bytes.get(target, offset, count);
        return count == 0 && length > 0 ? -1 : count;
    }

    @Override
    public int available() {
        return bytes.remaining();
    }
}
