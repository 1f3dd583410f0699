package org.chronomatch.server.request;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.regex.Pattern;
import org.chronomatch.graph.TimeScale;

/** Reads times as events and filters write them: a number in the stream's unit, or a date in ISO 8601. */
public final class EventTimes {
    private static final BigDecimal LEAST = BigDecimal.valueOf(Long.MIN_VALUE);
    private static final BigDecimal GREATEST = BigDecimal.valueOf(Long.MAX_VALUE);
    private static final Pattern NUMBER = Pattern.compile("-?[0-9]{1,30}(\\.[0-9]{1,30})?");

    private EventTimes() {}

    /** Throws a {@link java.time.DateTimeException} if it is neither. */
    static BigDecimal unitsOf(String time, TimeScale scale) {
        if (NUMBER.matcher(time).matches()) {
            return new BigDecimal(time);
        }
        Instant instant = time.indexOf('T') < 0
                ? LocalDate.parse(time).atStartOfDay(ZoneOffset.UTC).toInstant()
                : Instant.parse(withSeconds(time.replace(' ', '+')));
        return scale.secondsToUnits(
                BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9)));
    }

    /** An instant may lie in any year that an event can show, but has to have seconds. */
    private static String withSeconds(String time) {
        return time.replaceFirst("(T[0-9]{2}:[0-9]{2})(?=[Z+-])", "$1:00");
    }

    /** Rounded down, and within the range of a {@code long}. */
    static long ticksOf(BigDecimal units, TimeScale scale) {
        return units.movePointRight(scale.fractionDigits())
                .max(LEAST)
                .min(GREATEST)
                .setScale(0, RoundingMode.FLOOR)
                .longValueExact();
    }

    public static long ticksOf(String time, TimeScale scale) {
        return ticksOf(unitsOf(time, scale), scale);
    }
}
