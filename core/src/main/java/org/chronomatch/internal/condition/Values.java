package org.chronomatch.internal.condition;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.Locale;
import java.util.Objects;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.PatternException;
import org.jspecify.annotations.Nullable;

/** How values turn into one another and compare. Null is SQL's unknown. */
final class Values {
    /** Bounds the cost of arithmetic: 1e999999999 + 1 would fill the memory. */
    private static final int MAX_DIGITS = 400;

    private Values() {}

    static @Nullable BigDecimal number(@Nullable Object value) {
        BigDecimal number = value instanceof BigDecimal decimal ? decimal : null;
        if (value instanceof String text && mayBeNumber(text)) {
            try {
                number = new BigDecimal(text);
            } catch (NumberFormatException notANumber) {
                return null;
            }
        }
        return number == null || Math.abs((long) number.scale()) > MAX_DIGITS ? null : number;
    }

    private static boolean mayBeNumber(String text) {
        return !text.isEmpty() && text.length() <= MAX_DIGITS && text.charAt(0) <= '9';
    }

    static @Nullable String text(@Nullable Object value) {
        if (value instanceof BigDecimal decimal && number(decimal) != null) {
            return decimal.toPlainString();
        }
        return value == null ? null : value.toString();
    }

    static @Nullable Boolean truth(@Nullable Object value) {
        if (value instanceof Boolean truth) {
            return truth;
        }
        String text = text(value);
        if (text == null) {
            return null;
        }
        return switch (text.toLowerCase(Locale.ROOT)) {
            case "true", "t", "yes", "1" -> true;
            case "false", "f", "no", "0" -> false;
            default -> null;
        };
    }

    /**
     * Whether two values are equal. Text meets a number as a number if {@code numeric}, and else as text, so that
     * account 007 is not account 7.
     */
    static @Nullable Boolean equal(@Nullable Object left, @Nullable Object right, boolean numeric) {
        if (left == null || right == null) {
            return null;
        }
        if (left instanceof Boolean || right instanceof Boolean) {
            return Objects.equals(truth(left), truth(right));
        }
        if (numeric || (left instanceof BigDecimal && right instanceof BigDecimal)) {
            BigDecimal a = number(left);
            BigDecimal b = number(right);
            return a != null && b != null && a.compareTo(b) == 0;
        }
        return Objects.equals(text(left), text(right));
    }

    /** The sign of left minus right: as numbers if either is one, else as text. */
    static @Nullable Integer compare(@Nullable Object left, @Nullable Object right) {
        if (left instanceof String a && right instanceof String b) {
            return Integer.signum(a.compareTo(b));
        }
        BigDecimal a = number(left);
        BigDecimal b = number(right);
        return a == null || b == null ? null : a.compareTo(b);
    }

    /** An ISO 8601 date or time, in UTC unless it has an offset, in the unit of a stream that counts from 1970. */
    static BigDecimal moment(String text, TimeScale scale) {
        String iso = text.length() == "2026-03-01".length() ? text + "T00:00" : text.replace(' ', 'T');
        try {
            Object parsed = DateTimeFormatter.ISO_DATE_TIME.parseBest(iso, OffsetDateTime::from, LocalDateTime::from);
            Instant instant = parsed instanceof OffsetDateTime zoned
                    ? zoned.toInstant()
                    : ((LocalDateTime) parsed).toInstant(ZoneOffset.UTC);
            return scale.secondsToUnits(
                    BigDecimal.valueOf(instant.getEpochSecond()).add(BigDecimal.valueOf(instant.getNano(), 9)));
        } catch (DateTimeParseException e) {
            throw new PatternException("a time is compared with '" + text
                    + "', which is no date; write a number, '2026-03-01' or '2026-03-01T09:30:00Z'");
        }
    }
}
