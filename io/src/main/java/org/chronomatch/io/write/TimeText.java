package org.chronomatch.io.write;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.concurrent.TimeUnit;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.time.Timeline;

/**
 * Writes times as they came in: numbers in their own unit, and dates in ISO 8601.
 *
 * @param showsEpoch whether they are numbers that count from 1970, which people would rather see as dates
 */
public record TimeText(TimeScale scale, boolean dates, boolean showsEpoch) {
    private static final long BILLION = 1_000_000_000;
    private static final long YEAR_10000 = 253_402_300_800L;
    private static final BigDecimal LAST_SECOND = BigDecimal.valueOf(Instant.MAX.getEpochSecond());

    public TimeText(TimeScale scale, boolean dates) {
        this(scale, dates, false);
    }

    public static TimeText of(Timeline timeline) {
        return new TimeText(timeline.scale(), timeline.showsDates(), timeline.countsFromEpoch());
    }

    /** As {@link #format}, but as a date wherever it is one. */
    public String forPeople(BigInteger ticks) {
        if (showsEpoch
                && scale.unit() == TimeUnit.SECONDS
                && ticks.bitLength() < Long.SIZE
                && isWholeNumber(ticks.longValue())) {
            return wholeSecondOf(Math.min(inUnits(ticks.longValue()), Instant.MAX.getEpochSecond()));
        }
        return showsEpoch
                ? dateOf(new BigDecimal(ticks, scale.fractionDigits())
                        .multiply(BigDecimal.valueOf(scale.unit().toNanos(1), 9)))
                : format(ticks);
    }

    public String format(long ticks) {
        return format(BigInteger.valueOf(ticks));
    }

    public String format(BigInteger ticks) {
        if (ticks.bitLength() < Long.SIZE && isWholeNumber(ticks.longValue())) {
            return Long.toString(inUnits(ticks.longValue()));
        }
        BigDecimal units = new BigDecimal(ticks, scale.fractionDigits());
        return dates ? dateOf(units) : units.stripTrailingZeros().toPlainString();
    }

    /** Whether a time is a whole number of units, where that is quick to tell. */
    private boolean isWholeNumber(long ticks) {
        return !dates && (scale.fractionDigits() == 0 || (scale.fractionDigits() == 9 && ticks % BILLION == 0));
    }

    private long inUnits(long ticks) {
        return scale.fractionDigits() == 0 ? ticks : ticks / BILLION;
    }

    /** Writes a date as text, and any other time as a number. */
    void write(long ticks, Json json) {
        if (isWholeNumber(ticks)) {
            json.number(inUnits(ticks));
        } else {
            json.value(value(ticks));
        }
    }

    void write(BigInteger ticks, Json json) {
        if (ticks.bitLength() < Long.SIZE) {
            write(ticks.longValue(), json);
        } else {
            json.value(value(ticks));
        }
    }

    private static String dateOf(BigDecimal time) {
        BigDecimal seconds = time.min(LAST_SECOND).setScale(0, RoundingMode.FLOOR);
        long nanos = time.min(LAST_SECOND).subtract(seconds).movePointRight(9).longValue();
        return nanos == 0
                ? wholeSecondOf(seconds.longValue())
                : Instant.ofEpochSecond(seconds.longValue(), nanos).toString();
    }

    /** As {@link Instant#toString}, which takes longer than all the rest of an event. */
    private static String wholeSecondOf(long seconds) {
        if (seconds < 0 || seconds >= YEAR_10000) {
            return Instant.ofEpochSecond(seconds).toString();
        }
        LocalDateTime date = LocalDateTime.ofEpochSecond(seconds, 0, ZoneOffset.UTC);
        String time = date.toLocalTime().toString();
        return date.toLocalDate() + "T" + time + (date.getSecond() == 0 ? ":00Z" : "Z");
    }

    /** As a value for {@link Json}: text for a date, else a number. */
    public Object value(long ticks) {
        return isWholeNumber(ticks) ? BigDecimal.valueOf(inUnits(ticks)) : valueOf(format(ticks));
    }

    Object value(BigInteger ticks) {
        return ticks.bitLength() < Long.SIZE ? value(ticks.longValue()) : valueOf(format(ticks));
    }

    private Object valueOf(String formatted) {
        return dates ? formatted : new BigDecimal(formatted);
    }
}
