package org.chronomatch.internal.search;

import org.chronomatch.internal.window.Entries;

/** Sorts and intersects entries by their neighbours in linear time, with one cell for each data vertex. */
final class NeighbourMarks {
    /** So many pairs are compared in the time that marks take to come into the cache. */
    private static final int FEW_PAIRS = 128;

    /** Zero between calls. */
    private int[] marks = new int[0];

    void growTo(int vertices) {
        if (marks.length < vertices) {
            marks = new int[vertices];
        }
    }

    /**
     * Brings the entries of each neighbour together, in the order in which they first appear, and returns the number of
     * neighbours. The array must have as much room again after them.
     */
    int sortIntoRuns(long[] entries, int from, int to) {
        int length = to - from;
        int runs = 0;
        for (int i = from; i < to; i++) {
            runs += marks[Entries.neighbour(entries[i])]++ == 0 ? 1 : 0;
        }
        if (runs < length && runs > 1) {
            // A counting sort. A mark is a neighbour's count until it is first met, and then its complemented cursor.
            System.arraycopy(entries, from, entries, to, length);
            int next = from;
            for (int i = to; i < to + length; i++) {
                int neighbour = Entries.neighbour(entries[i]);
                int cursor = ~marks[neighbour];
                if (cursor < 0) {
                    cursor = next;
                    next += marks[neighbour];
                }
                entries[cursor] = entries[i];
                marks[neighbour] = ~(cursor + 1);
            }
        }
        mark(entries, from, to, 0);
        return runs;
    }

    /** Keeps, in their order, the entries whose neighbour some others have too, and returns where they then end. */
    int keepCommon(long[] entries, int from, int to, long[] others, int othersFrom, int othersTo) {
        if ((long) (to - from) * (othersTo - othersFrom) <= FEW_PAIRS) {
            return keepCommonByPairs(entries, from, to, others, othersFrom, othersTo);
        }
        mark(others, othersFrom, othersTo, 1);
        int kept = from;
        for (int i = from; i < to; i++) {
            long entry = entries[i];
            entries[kept] = entry;
            kept += marks[Entries.neighbour(entry)];
        }
        mark(others, othersFrom, othersTo, 0);
        return kept;
    }

    private static int keepCommonByPairs(
            long[] entries, int from, int to, long[] others, int othersFrom, int othersTo) {
        int kept = from;
        for (int i = from; i < to; i++) {
            int other = othersFrom;
            while (other < othersTo && Entries.neighbour(others[other]) != Entries.neighbour(entries[i])) {
                other++;
            }
            entries[kept] = entries[i];
            kept += other < othersTo ? 1 : 0;
        }
        return kept;
    }

    private void mark(long[] entries, int from, int to, int mark) {
        for (int i = from; i < to; i++) {
            marks[Entries.neighbour(entries[i])] = mark;
        }
    }
}
