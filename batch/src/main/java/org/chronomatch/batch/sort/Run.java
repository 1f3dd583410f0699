package org.chronomatch.batch.sort;

import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;

/** Edges in order of time. Each is its length as an int32, and its {@linkplain EdgeFormat stored form}, which starts with its time. */
interface Run extends Closeable {
    int HEADER = Integer.BYTES;

    /** Moves to the next edge; false at the end. */
    boolean advance() throws IOException;

    /** A buffer whose position is at the present edge's length. It is valid until the next move. */
    ByteBuffer current();

    static long time(ByteBuffer at) {
        return at.getLong(at.position() + HEADER);
    }

    /** With the header. */
    static int length(ByteBuffer at) {
        return HEADER + at.getInt(at.position());
    }
}
