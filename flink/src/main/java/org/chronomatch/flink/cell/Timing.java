package org.chronomatch.flink.cell;

import java.io.Serializable;
import java.time.Duration;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.chronomatch.graph.Edge;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.runtime.order.TimestampOutlierDetector;
import org.jspecify.annotations.Nullable;

/**
 * How a stream's clock follows its edges, in a form that travels. Lengths of time in the stream are in ticks.
 *
 * @param lateness by which the clock stays behind the newest edge; null where the watermarks are the user's own
 * @param flushAfter for how long every partition has to be idle before the edges that wait are matched; null for never
 * @param dedupeWindow within which an id counts as a repeat; 0 if none does
 */
public record Timing(
        EventTime time,
        @Nullable Long lateness,
        long maxJump,
        int confirmations,
        @Nullable Duration flushAfter,
        long dedupeWindow)
        implements Serializable {
    public TimestampOutlierDetector newGuard() {
        return new TimestampOutlierDetector(maxJump, confirmations);
    }

    /** Timestamps from the edges' times, and for each partition a watermark that a stray time does not move. */
    public WatermarkStrategy<Edge> watermarks(Duration lateness) {
        return WatermarkStrategy.<Edge>forGenerator(context -> new PartitionWatermarks(this, lateness.toMillis()))
                .withTimestampAssigner((edge, stamp) -> time.millis(edge.time()));
    }

    /** Whether a time that no other edge speaks for may be believed. Real ones are not far past the present. */
    boolean isPlausible(long ticks) {
        return !Ticks.leaps(time.firstTick(System.currentTimeMillis()), ticks, maxJump);
    }
}
