package org.chronomatch.internal.search;

import java.util.Arrays;
import java.util.function.LongPredicate;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;

/**
 * One neighbour list of a query edge, without the entries that a sweep has dropped. It holds the entries that the last sweep
 * kept. All that came after that sweep are read from the list itself.
 */
public class Shortlist {
    private final NeighbourLists lists;
    private final int vertex;
    private final int lane;
    private long[] kept = new long[0];
    private int keptCount;
    private int sweptEnd;

    public Shortlist(NeighbourLists lists, int vertex, int lane) {
        this.lists = lists;
        this.vertex = vertex;
        this.lane = lane;
    }

    /** The position up to which it has been swept. */
    public int sweptEnd() {
        return sweptEnd;
    }

    public int vertex() {
        return vertex;
    }

    /** Puts an entry of the list back, if it has been dropped. */
    public void restore(long entry) {
        if (Entries.position(entry) >= sweptEnd) {
            return;
        }
        int at = ~Arrays.binarySearch(kept, 0, keptCount, entry);
        if (at >= 0) {
            kept = keptCount < kept.length ? kept : Arrays.copyOf(kept, 2 * keptCount + 1);
            System.arraycopy(kept, at, kept, at + 1, keptCount++ - at);
            kept[at] = entry;
        }
    }

    /** The number of its entries in a range of positions. */
    public int count(int low, int high) {
        return keptAt(high) - keptAt(low) + unsweptAt(high) - unsweptAt(low);
    }

    /** Copies those entries, oldest first. */
    void copy(int low, int high, long[] into) {
        int fromKept = keptAt(high) - keptAt(low);
        System.arraycopy(kept, keptAt(low), into, 0, fromKept);
        System.arraycopy(lists.entries(), unsweptAt(low), into, fromKept, unsweptAt(high) - unsweptAt(low));
    }

    private int keptAt(int position) {
        return Entries.seek(kept, 0, keptCount, position);
    }

    private int unsweptAt(int position) {
        return Entries.seek(
                lists.entries(), lists.from(vertex, lane), lists.to(vertex, lane), Math.max(position, sweptEnd));
    }

    /** Drops the entries below a range, and those within it that fail a test. The range must not end before an earlier one. */
    public void sweep(int low, int high, LongPredicate stays) {
        long[] entries = new long[count(low, high)];
        copy(low, high, entries);
        int count = 0;
        for (long entry : entries) {
            if (stays.test(entry)) {
                entries[count++] = entry;
            }
        }
        kept = 2 * count < entries.length ? Arrays.copyOf(entries, count) : entries;
        keptCount = count;
        sweptEnd = high;
    }
}
