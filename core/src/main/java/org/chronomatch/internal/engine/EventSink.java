package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Receives the engine's events, on the thread that feeds it and in order of time. A match is valid only during the call. */
public interface EventSink {
    /** What has happened to a group, in the order in which it is told at one moment. */
    enum GroupChange {
        CLOSES,
        UPDATES,
        OPENS
    }

    /** A match has occurred, and returns some values, or it has expired. */
    void match(boolean occurs, PartialMatch match, List<@Nullable Value> returned);

    /** A group has changed. If matches have entered it and it is open, it comes with one of its live ones. */
    void group(GroupChange change, Moment moment, GroupState group, @Nullable PartialMatch match);
}
