package org.chronomatch.io.write;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.time.Timeline;

/**
 * Writes times as they came in: numbers in their own unit, and dates in ISO 8601.
 *
 * @param showsEpoch whether they are numbers that count from 1970, which people would rather see as dates
 */
public record TimeText(TimeScale scale, boolean dates, boolean showsEpoch) {
    private static final BigDecimal LAST_SECOND = BigDecimal.valueOf(Instant.MAX.getEpochSecond());

    public TimeText(TimeScale scale, boolean dates) {
        this(scale, dates, false);
    }

    public static TimeText of(Timeline timeline) {
        return new TimeText(timeline.scale(), timeline.showsDates(), timeline.countsFromEpoch());
    }

    /** As {@link #format}, but as a date wherever it is one. */
    public String forPeople(BigInteger ticks) {
        return showsEpoch
                ? dateOf(new BigDecimal(ticks, scale.fractionDigits())
                        .multiply(BigDecimal.valueOf(scale.unit().toNanos(1), 9)))
                : format(ticks);
    }

    public String format(long ticks) {
        return format(BigInteger.valueOf(ticks));
    }

    public String format(BigInteger ticks) {
        if (!dates && ticks.bitLength() < Long.SIZE && (scale.fractionDigits() == 0 || scale.fractionDigits() == 9)) {
            long perUnit = scale.fractionDigits() == 0 ? 1 : 1_000_000_000;
            if (ticks.longValue() % perUnit == 0) {
                return Long.toString(ticks.longValue() / perUnit);
            }
        }
        BigDecimal units = new BigDecimal(ticks, scale.fractionDigits());
        return dates ? dateOf(units) : units.stripTrailingZeros().toPlainString();
    }

    private static String dateOf(BigDecimal time) {
        BigDecimal seconds = time.min(LAST_SECOND).setScale(0, RoundingMode.FLOOR);
        long nanos = time.min(LAST_SECOND).subtract(seconds).movePointRight(9).longValue();
        return Instant.ofEpochSecond(seconds.longValue(), nanos).toString();
    }

    /** As a value for {@link Json}: text for a date, else a number. */
    public Object value(long ticks) {
        return dates ? format(ticks) : new BigDecimal(format(ticks));
    }
}
