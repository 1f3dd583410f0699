package org.chronomatch.internal.engine;

import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;
import org.chronomatch.internal.window.Window;

/** Looks through the newest entries of a list for earlier edges that can take the place of an arriving one. */
final class ForerunnerScan {
    /** Stands for a neighbour that no entry has, and for a number of neighbours that no scan finds. */
    static final int NONE = -1;

    private final NeighbourLists lists;
    private final int reach;
    private final int[] seen;

    ForerunnerScan(Plan plan, Window window, Tuning tuning) {
        lists = window.lists();
        reach = tuning.shortList();
        seen = new int[plan.maxEdges() + reach + 2];
    }

    /**
     * The position from which on a list has an edge to one neighbour, or so many different neighbours; {@code low} if its
     * newest entries do not. With more of them than a match has other vertices besides this one, one is always free.
     */
    int oldestNeeded(int vertex, int lane, int low, int high, int needed, int ownNeighbour) {
        long[] entries = lists.entries();
        int end = Entries.seek(entries, lists.from(vertex, lane), lists.to(vertex, lane), high);
        int first = Math.max(lists.from(vertex, lane), end - Math.max(1, needed) - reach);
        int count = 0;
        for (int i = end - 1; i >= first && Entries.position(entries[i]) >= low; i--) {
            seen[count] = Entries.neighbour(entries[i]);
            int same = 0;
            while (seen[same] != seen[count]) {
                same++;
            }
            if (seen[count] == ownNeighbour || (same == count && ++count == needed)) {
                return Entries.position(entries[i]);
            }
        }
        return low;
    }
}
