package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Lines;

/** Keeps what has been read of a stream since some point, up to the limit of a record and a parser's buffer. */
final class RecordedStream extends InputStream {
    private static final int CHUNK = 1 << 13;

    private final InputStream in;
    private byte[] kept = new byte[CHUNK];
    private int size;

    /** Where in the stream the first byte that is kept, and the first that is still wanted, are. */
    private long base;

    private long wanted;

    RecordedStream(InputStream in) {
        this.in = in;
    }

    void forgetBefore(long offset) {
        wanted = Math.max(wanted, offset);
    }

    String text(long from, long to) {
        return new String(kept, (int) (from - base), (int) (to - from), UTF_8);
    }

    @Override
    public int read() throws IOException {
        byte[] one = new byte[1];
        return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
    }

    @Override
    public int read(byte[] bytes, int offset, int length) throws IOException {
        if (wanted > base) {
            size -= (int) (wanted - base);
            System.arraycopy(kept, (int) (wanted - base), kept, 0, size);
            base = wanted;
        }
        if (size > Lines.MAX_RECORD_BYTES) {
            throw BadRecord.fatal(
                    "a record is longer than the limit of 1 MiB; if it holds the records, name their list with --records");
        }
        if (size + CHUNK > kept.length) {
            kept = Arrays.copyOf(kept, 2 * (size + CHUNK));
        }
        int read = in.read(kept, size, Math.min(length, CHUNK));
        System.arraycopy(kept, size, bytes, offset, Math.max(0, read));
        size += Math.max(0, read);
        return read;
    }
}
