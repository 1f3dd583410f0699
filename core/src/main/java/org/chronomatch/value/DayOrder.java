package org.chronomatch.value;

import java.util.Locale;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The order of the day, the month and the year in a date. */
public enum DayOrder {
    DMY(0, 1, 2),
    MDY(1, 0, 2),
    YMD(2, 1, 0);

    final int dayAt;
    final int monthAt;
    final int yearAt;

    DayOrder(int dayAt, int monthAt, int yearAt) {
        this.dayAt = dayAt;
        this.monthAt = monthAt;
        this.yearAt = yearAt;
    }

    /** The order with that name in lower case, if any. */
    public static @Nullable DayOrder named(String name) {
        return Set.of("dmy", "mdy", "ymd").contains(name) ? valueOf(name.toUpperCase(Locale.ROOT)) : null;
    }

    @Override
    public String toString() {
        return name().toLowerCase(Locale.ROOT);
    }
}
