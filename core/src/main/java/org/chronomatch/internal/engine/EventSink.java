package org.chronomatch.internal.engine;

import org.chronomatch.internal.search.PartialMatch;

/** Receives the engine's events, on the thread that feeds it and in order of time. */
public interface EventSink {
    /** A match has occurred or expired. It is valid only during the call. */
    void match(boolean occurs, PartialMatch match);

    /** A group has occurred. The evidence is one of its live matches, and is valid only during the call. */
    void groupOccurred(Moment moment, GroupState group, PartialMatch evidence);

    void groupExpired(Moment moment, GroupState group);
}
