package org.chronomatch.report;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chronomatch.io.write.TimeText;

/** Exact counts over time in a fixed number of bars, which merge in pairs whenever a time lies past the last. */
final class Histogram {
    private static final int BARS = 96;

    private final long[] counts = new long[BARS];
    private long first;
    private long last;
    private int shift;
    private boolean empty = true;

    /** Times come in order. */
    void add(long time) {
        first = empty ? time : first;
        empty = false;
        last = time;
        while (Long.compareUnsigned((time - first) >>> shift, BARS) >= 0) {
            for (int bar = 0; bar < BARS; bar++) {
                counts[bar] = bar < BARS / 2 ? counts[2 * bar] + counts[2 * bar + 1] : 0;
            }
            shift++;
        }
        counts[(int) ((time - first) >>> shift)]++;
    }

    Map<String, Object> describe(TimeText times) {
        if (empty) {
            return Map.of("bars", List.of());
        }
        List<Map<String, Object>> bars = new ArrayList<>();
        for (int bar = 0; bar <= (last - first) >>> shift; bar++) {
            bars.add(Map.of("time", times.format(first + ((long) bar << shift)), "count", counts[bar]));
        }
        return Map.of("bars", bars, "first", times.format(first), "last", times.format(last));
    }
}
