package org.chronomatch.internal.engine;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;

/** The count of one open group, kept up as matches come and expire. Time is the serial number of the edge with which a match expires. */
final class RunningCount {
    private final NavigableMap<Long, Long> expiring = new TreeMap<>();

    /** For each value of the distinct vertex, its longest-lasting match. Those that have expired are dropped in bulk. */
    private final Map<Integer, Long> untilByValue = new HashMap<>();

    private long count;
    private long expired = Long.MIN_VALUE;

    void addMatch(long until) {
        expiring.merge(until, 1L, Long::sum);
        count++;
    }

    void addValue(int vertex, long until) {
        long known = untilByValue.getOrDefault(vertex, expired);
        if (until > known) {
            if (known > expired) {
                expiring.computeIfPresent(known, (serial, values) -> values == 1 ? null : values - 1);
                count--;
            }
            untilByValue.put(vertex, until);
            addMatch(until);
        }
    }

    void expireThrough(long serial) {
        expired = serial;
        while (!expiring.isEmpty() && expiring.firstKey() <= serial) {
            count -= expiring.pollFirstEntry().getValue();
        }
        if (untilByValue.size() > 2 * count) {
            untilByValue.values().removeIf(until -> until <= serial);
        }
    }

    long count() {
        return count;
    }

    /** When the count next falls, unless more matches come. It must be above zero. */
    long nextFall() {
        return expiring.firstKey();
    }
}
