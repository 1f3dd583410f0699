package org.chronomatch.io.time;

import java.time.LocalDate;
import java.time.LocalDateTime;
import org.chronomatch.io.BadRecord;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * Gives a year to dates that have none, as syslog's. The first has that of {@code --year}, and each other is the nearest to the
 * one before.
 */
final class MissingYear {
    private final @Nullable Integer first;
    private @Nullable LocalDateTime last;

    MissingYear(@Nullable Integer first) {
        this.first = first;
    }

    /** The date with its year, given it in any leap year. */
    LocalDateTime complete(LocalDateTime date, String text) {
        if (first == null) {
            throw BadRecord.fatal("the date " + Texts.quote(text)
                    + " has no year; give that of the first record with --year, as in --year 2026");
        }
        int months = last == null ? 0 : date.getMonthValue() - last.getMonthValue();
        int year = last == null ? first : last.getYear() + (months < -6 ? 1 : months == 11 ? -1 : 0);
        last = LocalDate.of(year, date.getMonth(), date.getDayOfMonth()).atTime(date.toLocalTime());
        return last;
    }
}
