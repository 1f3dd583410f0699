package org.chronomatch.value;

/** The outcome of a test, in SQL's three-valued logic. */
public enum Truth {
    FALSE,
    UNKNOWN,
    TRUE;

    public static Truth of(boolean holds) {
        return holds ? TRUE : FALSE;
    }

    public Truth not() {
        return this == UNKNOWN ? UNKNOWN : of(this == FALSE);
    }

    public Truth or(Truth other) {
        return compareTo(other) >= 0 ? this : other;
    }

    public Truth and(Truth other) {
        return compareTo(other) <= 0 ? this : other;
    }
}
