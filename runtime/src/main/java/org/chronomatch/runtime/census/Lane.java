package org.chronomatch.runtime.census;

/**
 * Some edges of one vertex in order of time: all of them, or those with one neighbour. It tells how many go out and come in
 * before any edge of the block, by one binary search.
 *
 * @param ends of which the lane is the part from {@code from} up to {@code to}; each is the vertex's own end of an edge
 * @param incoming for each index of {@code ends}, how many before it are a target
 * @param turn 1 if the lane is seen from its neighbour, and else 0
 */
@SuppressWarnings("ArrayRecordComponent") // a view of its block's arrays
record Lane(int[] ends, int[] incoming, int from, int to, int turn) {
    static final int OUT = 0;
    static final int IN = 1;

    int size() {
        return to - from;
    }

    Lane turned() {
        return new Lane(ends, incoming, from, to, turn ^ 1);
    }

    int edgeAt(int index) {
        return ends[index] >>> 1;
    }

    int directionAt(int index) {
        return (ends[index] & 1) ^ turn;
    }

    /** The index of its first edge that is not before an edge of the block. */
    int indexOf(int edge) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (ends[middle] < 2 * edge) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    /** How many of its edges before an index have a direction. */
    long before(int index, int direction) {
        int targets = incoming[index] - incoming[from];
        return (direction ^ turn) == IN ? targets : index - from - targets;
    }

    long between(int start, int end, int direction) {
        return before(end, direction) - before(start, direction);
    }
}
