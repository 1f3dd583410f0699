package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.search.PartialMatch;

/** Receives the engine's events, on the thread that feeds it and in order of time. */
public interface EventSink {
    /** A match has occurred or expired. It is valid only during the call. */
    void match(boolean occurs, PartialMatch match);

    /**
     * A group has occurred.
     *
     * @param trigger the edge that made it so
     * @param evidence one live match of the group, valid only during the call
     */
    void groupOccurred(List<String> vertices, long count, Edge trigger, PartialMatch evidence);

    /**
     * A group has expired.
     *
     * @param oldestTime the time of the edges whose expiry made it so
     */
    void groupExpired(List<String> vertices, long count, long oldestTime);
}
