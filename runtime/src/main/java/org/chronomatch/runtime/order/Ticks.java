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
}
