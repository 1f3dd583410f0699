package org.chronomatch.runtime.census;

import java.util.List;
import org.chronomatch.graph.Edge;

/** Counts something in one stream, into a {@link CountTable}. */
interface Counter {
    /** Takes the next edges, which are in order of time. */
    void addAll(List<Edge> edges);

    /** Ends the stream, with the clock at a time or at the last edge, whichever is later. */
    void finish(long until);

    /** Gives up as soon as it can. Any thread may call this. */
    void stop();
}
