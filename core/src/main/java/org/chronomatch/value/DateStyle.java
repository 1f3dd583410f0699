package org.chronomatch.value;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import org.jspecify.annotations.Nullable;

/**
 * How a column writes dates.
 *
 * @param zone of dates that have no offset
 * @param order null if nothing has shown it
 * @param ownFormat reads the form that the user has described, and gives null for any other; safe on any thread
 */
public record DateStyle(
        ZoneId zone, @Nullable DayOrder order, @Nullable Format ownFormat) {
    /** Nothing is known. */
    public static final DateStyle UNKNOWN = new DateStyle(ZoneOffset.UTC, null, null);

    /** A form of dates that is not recognised unaided. */
    public interface Format {
        @Nullable
        Instant read(String text);
    }

    /** The cell as a date, or as a text that looks like one but is in doubt; else null. */
    @Nullable
    Value read(String cell, boolean stray) {
        DateScanner date = DateScanner.ifLikelyDate(cell);
        if (date == null) {
            return null;
        }
        DayOrder layout = date.layout(order);
        if (layout == null) {
            return new TextValue(cell, TextValue.Look.DOUBTFUL_DATE, null, stray);
        }
        try {
            LocalDateTime local = date.local(layout);
            if (date.hasOffset()) {
                return new InstantValue(cell, date.atOwnOffset(local), null, stray);
            }
            ZonedDateTime zoned = local.atZone(zone);
            return new InstantValue(cell, zoned.toInstant(), zoned.getOffset(), stray);
        } catch (DateTimeException notInCalendar) {
            return null;
        }
    }

    @Nullable
    InstantValue readInOwnFormat(String cell) {
        Instant instant = ownFormat == null ? null : ownFormat.read(cell);
        return instant == null
                ? null
                : new InstantValue(cell, instant, zone.getRules().getOffset(instant), false);
    }
}
