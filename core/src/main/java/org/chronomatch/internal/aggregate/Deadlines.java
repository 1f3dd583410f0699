package org.chronomatch.internal.aggregate;

import java.util.Arrays;
import org.chronomatch.internal.window.Window;

/**
 * Until when each of some numbered things lasts, as the {@linkplain Window#serial serial number} of the edge with which it expires.
 *
 * <p>It is a timer wheel with one linked list for each edge. Raising a deadline only notes the new one: the thing moves to that
 * list when its old list comes up. So every operation takes constant time.
 */
public final class Deadlines {
    /** The deadline of a thing that has none, and the number of no thing. */
    public static final int NONE = -1;

    /** A ring by the edges' serial numbers. Here and in {@link #next}, one more than a thing's number; zero for none. */
    private int[] heads = new int[2];

    private int[] next = new int[0];

    /** One more than each thing's deadline. */
    private long[] ends = new long[0];

    /** No list is before this serial number. */
    private long first;

    /** The deadline of a thing, or {@link #NONE}. */
    public long of(int thing) {
        return thing >= 0 && thing < ends.length ? ends[thing] - 1 : NONE;
    }

    public long bytes() {
        return (long) Integer.BYTES * (heads.length + next.length) + (long) Long.BYTES * ends.length;
    }

    /** Makes a thing last at least until an edge expires. */
    public void raise(int thing, long serial) {
        if (thing >= next.length) {
            next = Arrays.copyOf(next, Window.arraySize(2L * thing + 2));
            ends = Arrays.copyOf(ends, next.length);
        }
        if (ends[thing] == 0) {
            link(thing, serial);
        }
        ends[thing] = Math.max(ends[thing], serial + 1);
    }

    private void link(int thing, long serial) {
        while (serial - first >= heads.length) {
            grow();
        }
        int slot = (int) serial & (heads.length - 1);
        next[thing] = heads[slot];
        heads[slot] = thing + 1;
    }

    private void grow() {
        int[] old = heads;
        heads = new int[Window.arraySize(2L * old.length)];
        for (long serial = first; serial < first + old.length; serial++) {
            heads[(int) serial & (heads.length - 1)] = old[(int) serial & (old.length - 1)];
        }
    }

    /** Takes out a thing whose deadline is at most a serial number, or gives {@link #NONE}. All later deadlines must be past it. */
    public int takeThrough(long serial) {
        while (first <= serial) {
            int slot = (int) first & (heads.length - 1);
            int thing = heads[slot] - 1;
            if (thing == NONE) {
                first++;
                continue;
            }
            heads[slot] = next[thing];
            if (of(thing) <= serial) {
                ends[thing] = 0;
                return thing;
            }
            link(thing, of(thing));
        }
        return NONE;
    }
}
