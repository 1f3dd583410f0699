package org.chronomatch.internal.aggregate;

import java.util.Arrays;
import org.chronomatch.internal.window.Window;

/** Numbered things, in one linked list for each edge at whose expiry they are due. Every operation takes constant time. */
final class DueLists {
    static final int NONE = -1;

    /** A ring by the edges' serial numbers. Here and in {@link #next}, one more than a thing's number; zero for none. */
    private int[] heads = new int[2];

    private int[] next = new int[0];
    /** No list is before this serial number. */
    private long first;

    void add(int thing, long serial) {
        while (serial - first >= heads.length) {
            grow();
        }
        if (thing >= next.length) {
            next = Arrays.copyOf(next, Window.arraySize(2L * thing + 2));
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

    /** Takes out a thing that is due by a serial number, or gives {@link #NONE}. After that, none may be added for it. */
    int takeThrough(long serial) {
        for (; first <= serial; first++) {
            int slot = (int) first & (heads.length - 1);
            int thing = heads[slot] - 1;
            if (thing != NONE) {
                heads[slot] = next[thing];
                return thing;
            }
        }
        return NONE;
    }
}
