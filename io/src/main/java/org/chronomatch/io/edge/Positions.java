package org.chronomatch.io.edge;

import java.util.function.LongSupplier;

/** Counts the edge records of some inputs, bad ones included. An edge with no id is named by its position. */
public final class Positions {
    private static final long UNKNOWN = -1;

    private final LongSupplier recordsBefore;
    private long before = UNKNOWN;
    private long count;

    /** Counts on from a number that is asked for only if some edge needs its position, as it may cost a reading. */
    public Positions(LongSupplier recordsBefore) {
        this.recordsBefore = recordsBefore;
    }

    void skip(int records) {
        count += records;
    }

    /** From 1. */
    long next() {
        if (before == UNKNOWN) {
            before = recordsBefore.getAsLong();
        }
        return before + ++count;
    }

    /** Those that it has counted itself. */
    public long count() {
        return count;
    }
}
