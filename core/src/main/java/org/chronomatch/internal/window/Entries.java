package org.chronomatch.internal.window;

/**
 * Entries of neighbour lists. An entry is a {@code long}: an edge's position in the high half and the vertex at its far
 * end in the low half, so entries sort by time, and a search reads both with one load.
 */
public final class Entries {
    private static final int LONG_LIST = 256;
    private static final int GUESSES = 2;

    private Entries() {}

    public static long of(int position, int neighbour) {
        return (long) position << 32 | neighbour;
    }

    public static int position(long entry) {
        return (int) (entry >> 32);
    }

    public static int neighbour(long entry) {
        return (int) entry;
    }

    /** The first index in a sorted range whose entry is at or after a position; {@code to} if there is none. */
    public static int seek(long[] entries, int from, int to, int position) {
        long least = (long) position << 32;
        if (from == to || entries[from] >= least) {
            return from;
        }
        if (entries[to - 1] < least) {
            return to;
        }
        int below = from;
        int above = to - 1;
        // Edges come at a fairly even rate, so in a long list a guess by proportion spares most loads that would miss
        // the cache.
        for (int round = 0; round < GUESSES && above - below > LONG_LIST; round++) {
            int first = position(entries[below]);
            int guess =
                    below + (int) ((long) (position - first) * (above - below) / (position(entries[above]) - first));
            int margin = (int) Math.sqrt(above - below);
            int low = Math.max(below, guess - margin);
            int high = Math.min(above, guess + margin);
            below = entries[low] < least ? low : below;
            above = entries[high] >= least ? high : above;
        }
        for (int length = above - below; length > 1; ) {
            int half = length >>> 1;
            below = entries[below + half] < least ? below + half : below;
            length -= half;
        }
        return below + 1;
    }
}
