package org.chronomatch.batch.sort;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;

/** A run in a temporary file that is gone once it is closed, or the process is. */
final class FileRun implements Run {
    private static final int BUFFER = 1 << 15;

    private final FileChannel file;
    private ByteBuffer buffer = ByteBuffer.allocate(BUFFER);
    private int next;

    /** Writes a run out, and closes that. */
    FileRun(Run run) throws IOException {
        file = FileChannel.open(
                Files.createTempFile("chronomatch", ".sort"),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try (run) {
            OutputStream out = new BufferedOutputStream(java.nio.channels.Channels.newOutputStream(file), BUFFER);
            while (run.advance()) {
                ByteBuffer edge = run.current();
                out.write(edge.array(), edge.arrayOffset() + edge.position(), Run.length(edge));
            }
            out.flush();
        }
        file.position(0);
        buffer.limit(0);
    }

    @Override
    public boolean advance() throws IOException {
        buffer.position(next);
        if (!fill(HEADER) || !fill(Run.length(buffer))) {
            return false;
        }
        next = buffer.position() + Run.length(buffer);
        return true;
    }

    private boolean fill(int needed) throws IOException {
        if (buffer.remaining() < needed) {
            buffer = needed > buffer.capacity() ? ByteBuffer.allocate(needed).put(buffer) : buffer.compact();
            while (buffer.position() < needed && file.read(buffer) > 0) {}
            buffer.flip();
        }
        return buffer.remaining() >= needed;
    }

    @Override
    public ByteBuffer current() {
        return buffer;
    }

    @Override
    public void close() throws IOException {
        file.close();
    }
}
