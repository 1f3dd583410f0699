package org.chronomatch.batch;

import java.io.IOException;
import java.io.OutputStream;
import org.chronomatch.io.bytes.Source;

/**
 * Buffers output, and lets none through before the feed is confirmed. A selective rule never fills the buffer, and so
 * reads its file once; a rule that does has its file checked by a second reading, which costs little beside its output.
 */
final class HeldOutput extends OutputStream {
    private final OutputStream out;
    private final Feed feed;
    private final Source.Progress progress;
    private final byte[] buffer = new byte[1 << 20];
    private int size;

    HeldOutput(OutputStream out, Feed feed, Source.Progress progress) {
        this.out = out;
        this.feed = feed;
        this.progress = progress;
    }

    @Override
    public void write(int b) throws IOException {
        if (size == buffer.length) {
            flush();
        }
        buffer[size++] = (byte) b;
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
        if (length > buffer.length - size) {
            flush();
        }
        if (length > buffer.length) {
            feed.confirm(progress);
            out.write(bytes, offset, length);
        } else {
            System.arraycopy(bytes, offset, buffer, size, length);
            size += length;
        }
    }

    @Override
    public void flush() throws IOException {
        if (size > 0) {
            feed.confirm(progress);
            out.write(buffer, 0, size);
            size = 0;
            out.flush();
        }
    }
}
