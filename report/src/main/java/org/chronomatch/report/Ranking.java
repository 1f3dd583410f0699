package org.chronomatch.report;

import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;

/** The most frequent ids, in bounded memory (Misra and Gries, 1982). Counts are exact until there are too many ids. */
final class Ranking {
    private static final int CAPACITY = 100_000;
    private static final int SHOWN = 10;

    private final Map<String, long[]> counts = new HashMap<>();
    private long undercount;

    void add(String id) {
        counts.computeIfAbsent(id, key -> new long[1])[0]++;
        if (counts.size() > CAPACITY) {
            counts.values().removeIf(count -> --count[0] == 0);
            undercount++;
        }
    }

    Map<String, Object> describe() {
        Comparator<Map.Entry<String, long[]>> mostFirst = Comparator.comparingLong(entry -> -entry.getValue()[0]);
        return Map.of(
                "undercount",
                undercount,
                "vertices",
                counts.entrySet().stream()
                        .sorted(mostFirst.thenComparing(Map.Entry::getKey))
                        .limit(SHOWN)
                        .map(entry -> Map.of("id", entry.getKey(), "count", entry.getValue()[0]))
                        .toList());
    }
}
