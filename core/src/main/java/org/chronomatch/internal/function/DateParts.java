package org.chronomatch.internal.function;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.time.temporal.ChronoField;
import java.time.temporal.TemporalQuery;
import java.util.function.Function;
import org.chronomatch.value.ColumnStyle;
import org.chronomatch.value.InstantValue;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Use;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** {@code hour}, {@code weekday}, {@code date} and {@code month}, of a date or of a number of the stream's units since 1970. */
final class DateParts {
    private static final BigDecimal MAX_SECONDS = BigDecimal.valueOf(1_000_000_000_000_000L);

    private DateParts() {}

    static FunctionEntry.Compiler field(ChronoField field) {
        return part(date -> NumberValue.of(date.get(field)));
    }

    /** The part in ISO 8601, which sorts as time does. */
    static FunctionEntry.Compiler text(TemporalQuery<?> part) {
        return part(date -> TextValue.fixed(date.query(part).toString()));
    }

    private static FunctionEntry.Compiler part(Function<ZonedDateTime, Value> read) {
        return operands -> {
            Operand time = operands.get(0);
            time.uses().accept(Use.TIME);
            Code code = time.code();
            TimeFrame frame = time.frame();
            BigDecimal unitsPerSecond = frame.scale().secondsToUnits(BigDecimal.ONE);
            return scope -> Lists.eachItem(code.value(scope), item -> {
                ZonedDateTime date = dateOf(item, unitsPerSecond, frame.zone());
                return date == null ? null : read.apply(date);
            });
        };
    }

    private static @Nullable ZonedDateTime dateOf(Value value, BigDecimal unitsPerSecond, ZoneId zone) {
        Value read = value instanceof TextValue text && text.look() == TextValue.Look.FIXED
                ? ColumnStyle.readAlone(text.text())
                : value;
        if (read instanceof InstantValue date) {
            // A date that was written without an offset shows the hour as it was written.
            return date.instant().atZone(date.assumedOffset() != null ? date.assumedOffset() : zone);
        }
        NumberValue units = read.asNumber();
        if (units == null || !units.isBounded()) {
            return null;
        }
        BigDecimal seconds = units.decimal().divide(unitsPerSecond, 0, RoundingMode.FLOOR);
        return seconds.abs().compareTo(MAX_SECONDS) > 0
                ? null
                : Instant.ofEpochSecond(seconds.longValue()).atZone(zone);
    }
}
