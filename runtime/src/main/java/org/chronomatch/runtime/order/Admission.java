package org.chronomatch.runtime.order;

/** What became of an edge that was offered. */
public enum Admission {
    /** It has been matched, or will be when the clock reaches it. */
    ACCEPTED,
    /** It is before the clock. */
    LATE,
    /** It is further past the newest edge than a stream may jump. */
    AHEAD,
    /** An edge with its id is in the window. */
    DUPLICATE,
    /** It had been accepted, but the clock was then set back to before it. */
    REWOUND
}
