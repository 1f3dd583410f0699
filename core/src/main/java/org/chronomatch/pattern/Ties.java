package org.chronomatch.pattern;

/** How {@code BEFORE} treats two edges of equal time. */
public enum Ties {
    /** Neither is before the other. */
    STRICT,
    /** The one that arrived first is before the other. Data stamped by the day needs this. */
    ARRIVAL
}
