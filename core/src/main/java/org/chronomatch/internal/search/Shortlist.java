package org.chronomatch.internal.search;

import java.util.Arrays;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.LongPredicate;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;

/**
 * One neighbour list of a query edge, without the entries that a sweep has dropped. It holds the entries that the last sweep
 * kept. All that came after that sweep are read from the list itself.
 */
final class Shortlist {
    static final int USUAL_BYTES = 256;

    /** It is swept when searches have read it so many times over. That doubles after each sweep that has not paid. */
    private static final int LEAST_PATIENCE = 2;

    /** A sweep has paid if it has dropped one in so many. */
    private static final long SHARE_THAT_PAYS = 32;

    final int edge;
    final int side;
    final int vertex;

    /** The position up to which it has been swept. */
    int sweptEnd;

    /** Searches have read nothing from this position on, as happens with a least gap in time. So nothing there is swept. */
    private final AtomicInteger readEnd = new AtomicInteger();

    private final NeighbourLists lists;
    private final int lane;
    private final int madeAt;
    private final AtomicLong entriesRead = new AtomicLong();
    private long patience = LEAST_PATIENCE;
    private long[] kept = new long[0];
    private int keptCount;

    Shortlist(NeighbourLists lists, Query query, int edge, int side, int vertex, int madeAt) {
        this.madeAt = madeAt;
        this.lists = lists;
        this.edge = edge;
        this.side = side;
        this.vertex = vertex;
        lane = query.lane(edge, side);
    }

    /** Whether all that it has swept has expired, and it has had a window in which to fall due. */
    boolean isStale(int firstLive) {
        return Math.max(madeAt, sweptEnd) <= firstLive;
    }

    boolean isDueAfterReading(int entries, int high) {
        return entriesRead.addAndGet(entries) > patience * count(0, readEnd.accumulateAndGet(high, Math::max));
    }

    /** Puts an entry of the list back, if it has been dropped. */
    void restore(long entry) {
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
    int count(int low, int high) {
        return keptAt(high) - keptAt(low) + unsweptAt(high) - unsweptAt(low);
    }

    /** Copies those entries, oldest first, and returns their number. */
    int copy(int low, int high, long[] into) {
        int fromKept = keptAt(high) - keptAt(low);
        System.arraycopy(kept, keptAt(low), into, 0, fromKept);
        int unswept = unsweptAt(high) - unsweptAt(low);
        System.arraycopy(lists.entries(), unsweptAt(low), into, fromKept, unswept);
        return fromKept + unswept;
    }

    /** Takes what it has dropped out of some entries of its list, which are in order, and returns how many are left. */
    int retainIn(long[] entries, int size) {
        int count = 0;
        for (int i = 0, at = 0; i < size; i++) {
            int position = Entries.position(entries[i]);
            at = Entries.seek(kept, at, keptCount, position);
            entries[count] = entries[i];
            count += position >= sweptEnd || (at < keptCount && Entries.position(kept[at]) == position) ? 1 : 0;
        }
        return count;
    }

    private int keptAt(int position) {
        return Entries.seek(kept, 0, keptCount, position);
    }

    private int unsweptAt(int position) {
        return Entries.seek(
                lists.entries(), lists.from(vertex, lane), lists.to(vertex, lane), Math.max(position, sweptEnd));
    }

    /** Drops the entries that have expired, and the live ones that have been read and fail a test. Returns how many have failed. */
    int sweep(LiveRange live, LongPredicate stays) {
        int low = live.low();
        // Threads may have read on into later steps, of whose edges the test knows nothing yet.
        int high = Math.max(low, Math.min(readEnd.get(), live.high()));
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
        patience = (entries.length - keptCount) * SHARE_THAT_PAYS < entries.length ? 2 * patience : LEAST_PATIENCE;
        entriesRead.set(0);
        return entries.length - keptCount;
    }
}
