package org.chronomatch.graph;

import java.math.BigDecimal;
import java.util.concurrent.TimeUnit;

/**
 * What the {@code long} times of a stream stand for.
 *
 * <p>A stream has a unit, in which a pattern's bare numbers ({@code WITHIN 10}) are taken. A time is a whole number of
 * <em>ticks</em>: the unit divided by ten to the power of {@code fractionDigits}. So seconds with three fraction digits
 * hold 12.5 s as 12500, exactly.
 *
 * @param unit seconds, milliseconds, microseconds or nanoseconds
 * @param fractionDigits from 0 to 18
 */
public record TimeScale(TimeUnit unit, int fractionDigits) {
    /** Whole seconds: the default. */
    public static final TimeScale SECONDS = of(TimeUnit.SECONDS);

    /** Checks the ranges. */
    public TimeScale {
        if (unit.compareTo(TimeUnit.SECONDS) > 0) {
            throw new IllegalArgumentException("the unit must be seconds or finer, not " + unit);
        }
        if (fractionDigits < 0 || fractionDigits > 18) {
            throw new IllegalArgumentException("fraction digits must be from 0 to 18, not " + fractionDigits);
        }
    }

    /** Whole numbers of the given unit. */
    public static TimeScale of(TimeUnit unit) {
        return new TimeScale(unit, 0);
    }

    /** Ticks as an amount of the stream's unit. */
    public BigDecimal toUnits(long ticks) {
        return BigDecimal.valueOf(ticks, fractionDigits);
    }

    /** An amount of the stream's unit as ticks, which may have a fraction. */
    public BigDecimal toTicks(BigDecimal units) {
        return units.movePointRight(fractionDigits);
    }

    /** Seconds as an amount of the stream's unit. */
    public BigDecimal secondsToUnits(BigDecimal seconds) {
        return seconds.multiply(BigDecimal.valueOf(unit.convert(1, TimeUnit.SECONDS)));
    }
}
