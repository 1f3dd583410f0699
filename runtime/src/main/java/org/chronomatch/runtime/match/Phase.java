package org.chronomatch.runtime.match;

import org.chronomatch.Event;

/** The order of the events of one time. */
public enum Phase {
    /** What has become too old. */
    EXPIRY,
    /** What occurs because the time has run out for something that had to be absent. */
    DECISION,
    /** What an edge of that time causes, which for a group may be that it expires. */
    ARRIVAL;

    public static Phase of(Event event) {
        return event.hasTrigger() ? ARRIVAL : event.type() != Event.Type.EXPIRE && event.hasMatch() ? DECISION : EXPIRY;
    }
}
