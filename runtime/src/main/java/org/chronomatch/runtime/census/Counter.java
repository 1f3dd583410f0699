package org.chronomatch.runtime.census;

import org.chronomatch.column.EdgeBatch;

/** Counts something in one stream, into a {@link CountTable}. */
interface Counter {
    /** Takes the next edges, which are in order of time. */
    void addAll(EdgeBatch edges);

    /** Ends the stream, with the clock at a time or at the last edge, whichever is later. */
    void finish(long until);

    /** Gives up as soon as it can. Any thread may call this. */
    void stop();
}
