package org.chronomatch.frontend;

import java.math.BigDecimal;
import java.math.RoundingMode;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.time.Survey;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads an option that gives a time, such as {@code --until}, once the input has shown how its times are written. */
public final class TimeOption {
    private TimeOption() {}

    /** In ticks; the first of all times if there is no such option. */
    public static long of(String option, @Nullable String text, TimeScale scale, boolean dates, InputOptions options) {
        if (text == null) {
            return Long.MIN_VALUE;
        }
        // A number is in the stream's own unit, however few digits it has.
        BigDecimal number = dates ? null : Numerals.decimal(text);
        if (number != null) {
            BigDecimal ticks = scale.toTicks(number).setScale(0, RoundingMode.FLOOR);
            return ticks.min(BigDecimal.valueOf(Long.MAX_VALUE))
                    .max(BigDecimal.valueOf(Long.MIN_VALUE))
                    .longValue();
        }
        try {
            InputOptions read = text.matches("[0-9]{4}-[0-9]{2}-[0-9]{2}.*") ? options.withoutTimeFormat() : options;
            TimeParser parser = new TimeParser(Timeline.of(scale, dates), read, Survey.NONE, caution -> {}, false);
            parser.expectDates();
            return parser.parse(text);
        } catch (BadRecord bad) {
            throw new InputException(
                    option,
                    dates && Numerals.decimal(text) != null
                            ? "the input's times are dates, so give one, as in 2026-03-01T09:30:00Z"
                            : bad.problem());
        }
    }
}
