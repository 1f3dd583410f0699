package org.chronomatch.runtime.order;

import java.math.BigInteger;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Span;

/** Arithmetic on times that stops at the ends of {@code long}. */
public final class Ticks {
    private Ticks() {}

    public static long of(Span span, TimeScale scale) {
        return span.toTicks(scale).min(BigInteger.valueOf(Long.MAX_VALUE)).longValue();
    }

    public static long minus(long time, long span) {
        return time < Long.MIN_VALUE + span ? Long.MIN_VALUE : time - span;
    }

    /** For a span that is not negative. */
    public static long plus(long time, long span) {
        return time > Long.MAX_VALUE - span ? Long.MAX_VALUE : time + span;
    }

    /** Whether two times differ by a span or more. */
    public static boolean areApart(long time, long other, long span) {
        return Long.compareUnsigned(Math.max(time, other) - Math.min(time, other), span) >= 0;
    }

    /** Whether one time is more than a span after another. */
    public static boolean leaps(long from, long to, long span) {
        return to > from && Long.compareUnsigned(to - from, span) > 0;
    }
}
