package org.chronomatch.batch.sort;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Packed edges in order of time. Each is its time, its length and its bytes. */
interface Run extends Closeable {
    int HEADER = Long.BYTES + Integer.BYTES;

    /** Moves to the next edge; false at the end. */
    boolean advance() throws IOException;

    /** A buffer whose position is at the present edge's time. It is valid until the next move. */
    ByteBuffer current();

    static long time(ByteBuffer at) {
        return at.getLong(at.position());
    }

    /** With the header. */
    static int length(ByteBuffer at) {
        return HEADER + at.getInt(at.position() + Long.BYTES);
    }
}
