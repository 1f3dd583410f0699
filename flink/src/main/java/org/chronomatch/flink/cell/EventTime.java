package org.chronomatch.flink.cell;

import java.io.Serializable;
import java.util.concurrent.TimeUnit;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.io.write.TimeText;

/** Between the engine's ticks and Flink's milliseconds. Times past the range of either are taken for its end. */
public record EventTime(TimeUnit unit, int fractionDigits, boolean dates, boolean epoch) implements Serializable {
    public EventTime(TimeUnit unit, int fractionDigits, boolean dates) {
        this(unit, fractionDigits, dates, false);
    }

    public static EventTime of(Timeline timeline) {
        return new EventTime(
                timeline.scale().unit(),
                timeline.scale().fractionDigits(),
                timeline.showsDates(),
                timeline.countsFromEpoch());
    }

    public TimeScale scale() {
        return new TimeScale(unit, fractionDigits);
    }

    public TimeText text() {
        return new TimeText(scale(), dates, epoch);
    }

    /** The millisecond that holds a tick. The very ends are Flink's own: no watermark yet, and the end of the stream. */
    public long millis(long ticks) {
        return Math.max(Long.MIN_VALUE / 2, Math.min(Long.MAX_VALUE - 1, shift(ticks, -digitsPerMilli())));
    }

    /** The first tick of a millisecond, or where ticks are longer, the one that holds it. */
    long firstTick(long millis) {
        return shift(millis, digitsPerMilli());
    }

    /** The first millisecond that does not start before a tick. */
    long millisThrough(long ticks) {
        long own = millis(ticks);
        return firstTick(own) < ticks && own < Long.MAX_VALUE - 1 ? own + 1 : own;
    }

    /** The last tick that a watermark has passed. */
    long lastTick(long watermark) {
        long next = watermark == Long.MAX_VALUE ? watermark : shift(watermark + 1, digitsPerMilli());
        if (digitsPerMilli() < 0) {
            return watermark == Long.MAX_VALUE ? watermark : shift(watermark, digitsPerMilli());
        }
        return next == Long.MAX_VALUE || next == Long.MIN_VALUE ? next : next - 1;
    }

    private int digitsPerMilli() {
        return fractionDigits
                + (unit == TimeUnit.SECONDS
                        ? -3
                        : unit == TimeUnit.MILLISECONDS ? 0 : unit == TimeUnit.MICROSECONDS ? 3 : 6);
    }

    /** Multiplies by a power of ten, rounding down. */
    private static long shift(long value, int digits) {
        long result = value;
        for (int i = digits; i < 0; i++) {
            result = Math.floorDiv(result, 10);
        }
        for (int i = 0; i < digits; i++) {
            result = result > Long.MAX_VALUE / 10
                    ? Long.MAX_VALUE
                    : result < Long.MIN_VALUE / 10 ? Long.MIN_VALUE : result * 10;
        }
        return result;
    }
}
