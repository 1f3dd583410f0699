package org.chronomatch.internal.engine;

import java.util.Arrays;
import org.chronomatch.internal.window.Window;

/** A binary heap of the numbers of groups, by a time and then by a serial number, in one array. */
final class DeadlineQueue {
    private static final int TIME = 0;
    private static final int SERIAL = 1;
    private static final int GROUP = 2;
    private static final int FIELDS = 3;

    private long[] heap = new long[0];
    private int size;

    boolean hasAnyBy(long time) {
        return size > 0 && heap[TIME] <= time;
    }

    void add(long time, long serial, int group) {
        if (FIELDS * size == heap.length) {
            heap = Arrays.copyOf(heap, Window.arraySize(FIELDS * (2L * size + 1)));
        }
        siftUp(size++, time, serial, group);
    }

    /** Takes out the first group. */
    int remove() {
        int first = (int) heap[GROUP];
        int last = FIELDS * --size;
        int hole = 0;
        for (int child; (child = 2 * hole + 1) < size; hole = child) {
            boolean secondIsLess = child + 1 < size
                    && isAfter(child, heap[FIELDS * (child + 1) + TIME], heap[FIELDS * (child + 1) + SERIAL]);
            child += secondIsLess ? 1 : 0;
            move(child, hole);
        }
        siftUp(hole, heap[last + TIME], heap[last + SERIAL], heap[last + GROUP]);
        return first;
    }

    private void siftUp(int from, long time, long serial, long group) {
        int hole = from;
        for (; hole > 0 && isAfter((hole - 1) / 2, time, serial); hole = (hole - 1) / 2) {
            move((hole - 1) / 2, hole);
        }
        put(hole, time, serial, group);
    }

    private boolean isAfter(int node, long time, long serial) {
        long own = heap[FIELDS * node + TIME];
        return own != time ? own > time : heap[FIELDS * node + SERIAL] > serial;
    }

    private void move(int from, int to) {
        put(to, heap[FIELDS * from + TIME], heap[FIELDS * from + SERIAL], heap[FIELDS * from + GROUP]);
    }

    private void put(int node, long time, long serial, long group) {
        heap[FIELDS * node + TIME] = time;
        heap[FIELDS * node + SERIAL] = serial;
        heap[FIELDS * node + GROUP] = group;
    }
}
