package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Receives the engine's events, on the thread that feeds it and in order of time. */
public interface EventSink {
    /** A match has occurred or expired. It is valid only during the call. */
    void match(boolean occurs, PartialMatch match, List<@Nullable Value> returned);

    /** A group has occurred, with one of its live matches, which is valid only during the call; or without one, expired. */
    void group(Moment moment, GroupState group, @Nullable PartialMatch match);
}
