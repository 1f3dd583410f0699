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
        return to - from > LONG_LIST ? interpolate(entries, from, to - 1, least) : bisect(entries, from, to - 1, least);
    }

    /** Edges come at a fairly even rate, so in a long list a guess by proportion spares most loads that would miss the cache. */
    private static int interpolate(long[] entries, int first, int last, long least) {
        int below = first;
        int above = last;
        for (int round = 0; round < GUESSES && above - below > LONG_LIST; round++) {
            int start = position(entries[below]);
            int guess = below
                    + (int) ((long) (position(least) - start) * (above - below) / (position(entries[above]) - start));
            int margin = (int) Math.sqrt(above - below);
            int low = Math.max(below, guess - margin);
            int high = Math.min(above, guess + margin);
            below = entries[low] < least ? low : below;
            above = entries[high] >= least ? high : above;
        }
        return bisect(entries, below, above, least);
    }

    /** The entry at the first index is less than the one that is sought, and that at the last is not. */
    private static int bisect(long[] entries, int first, int last, long least) {
        int below = first;
        for (int length = last - first; length > 1; ) {
            int half = length >>> 1;
            below = entries[below + half] < least ? below + half : below;
            length -= half;
        }
        return below + 1;
    }
}
