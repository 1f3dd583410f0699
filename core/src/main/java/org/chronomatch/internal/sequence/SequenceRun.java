package org.chronomatch.internal.sequence;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.window.SequenceMatches;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** The steps that have been taken from one first edge. While it waits for the next, it is in a doubly linked list. */
final class SequenceRun {
    static final int NOT_WAITING = -1;

    /** The {@linkplain Window#serial serial number} and the time of the first edge. */
    final long start;

    final long startTime;

    /** As in {@link SequenceMatches.Steps}. */
    final int[] offsets;

    long reversed;
    int length;
    boolean hasExpired;

    int list = NOT_WAITING;

    @Nullable
    SequenceRun previous;

    @Nullable
    SequenceRun next;

    SequenceRun(long start, long startTime, int steps) {
        this.start = start;
        this.startTime = startTime;
        offsets = new int[steps];
    }

    void take(long serial, boolean isReversed) {
        offsets[length] = (int) (serial - start);
        reversed |= isReversed ? 1L << length : 0;
        length++;
    }

    boolean isReversed(int step) {
        return Bits.has(reversed, step);
    }

    /** Of two runs that begin with one edge, the one that takes it forward counts as the later. */
    boolean beganAfter(SequenceRun other) {
        return start != other.start ? start > other.start : !isReversed(0);
    }
}
