package org.chronomatch.runtime.census;

import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.order.Ticks;

/**
 * For each edge of a block, which others may be before and after it in one instance. Those are the edges from
 * {@code windowStart} up to {@code tiesStart}, and from {@code tiesEnd} up to {@code windowEnd}. All that the passes know of
 * time and of ties is here.
 */
final class Reach {
    final int[] windowStart;
    final int[] tiesStart;
    final int[] tiesEnd;
    final int[] windowEnd;

    Reach(Block block, long window, Ties ties) {
        int size = block.size;
        long[] times = block.times;
        windowStart = new int[size];
        tiesStart = new int[size];
        tiesEnd = new int[size];
        windowEnd = new int[size];
        boolean strict = ties == Ties.STRICT;
        for (int edge = 0, start = 0; edge < size; edge++) {
            while (Ticks.areApart(times[start], times[edge], window)) {
                start++;
            }
            windowStart[edge] = start;
            tiesStart[edge] = strict && edge > 0 && times[edge - 1] == times[edge] ? tiesStart[edge - 1] : edge;
        }
        for (int edge = size - 1, end = size; edge >= 0; edge--) {
            while (Ticks.areApart(times[edge], times[end - 1], window)) {
                end--;
            }
            windowEnd[edge] = end;
            tiesEnd[edge] = strict && edge + 1 < size && times[edge + 1] == times[edge] ? tiesEnd[edge + 1] : edge + 1;
        }
    }
}
