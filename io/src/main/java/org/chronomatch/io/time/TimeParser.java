package org.chronomatch.io.time;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.time.Instant;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.text.Texts;
import org.chronomatch.value.Amount;
import org.chronomatch.value.DateScanner;
import org.chronomatch.value.DecimalMark;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Reads the times of one input, as numbers or as dates, whichever its first time is. */
public final class TimeParser {
    private final Timeline timeline;
    private final InputOptions options;
    private final Consumer<String> notes;
    private final DateParser dates;
    private final boolean whole;

    private @Nullable TimeUnit unit;
    private boolean readsDates;
    private int firstDigits;

    /** Whole numbers in this range need only be multiplied. */
    private long quickFrom;

    private long quickTo = -1;
    private long multiplier;

    /** @param whole whether the format has no fractions */
    public TimeParser(Timeline timeline, InputOptions options, Survey survey, Consumer<String> notes, boolean whole) {
        this.timeline = timeline;
        this.options = options;
        this.notes = notes;
        this.whole = whole;
        dates = new DateParser(options, survey, notes);
        readsDates = options.timeFormat() != null;
    }

    /** Whether text looks like a time of either kind. */
    public static boolean isTime(String text) {
        return Numerals.lenient(text) != null || new DateScanner().scan(text);
    }

    /** Whether digits could be a date, as 20260301 and 20260301093000 could. */
    public static boolean isCompactDate(String text) {
        return text.matches("(19|20)[0-9]{2}(0[1-9]|1[0-2])[0-3][0-9]([0-2][0-9][0-5][0-9]([0-5][0-9])?)?");
    }

    /** Takes the times for dates even if they are all digits, as 20260301 is. */
    public void expectDates() {
        readsDates |= unit == null && options.timeUnit() == null;
    }

    /** Reads a time that is a whole number, and not negative. */
    public long parse(long number) {
        return number >= quickFrom && number <= quickTo ? number * multiplier : parse(Long.toString(number));
    }

    public long parse(String text) {
        BigDecimal number = readsDates ? null : number(text);
        if (number != null) {
            return parse(number);
        }
        if (unit != null) {
            throw BadRecord.of(
                    "the time " + Texts.quote(text) + " is not a number, as those before it are; correct it");
        }
        Instant instant = dates.parse(text);
        readsDates = true;
        return timeline.ticksOfDate(instant.getEpochSecond(), instant.getNano());
    }

    /** A time may have a decimal comma, but no separators of thousands. */
    private @Nullable BigDecimal number(String text) {
        if (text.indexOf(',') < 0) {
            return Numerals.decimal(text);
        }
        Amount amount = Amount.scan(text);
        BigDecimal number =
                options.decimalMark() == DecimalMark.POINT ? null : Numerals.decimal(text.replace(',', '.'));
        if (number != null && amount != null && amount.isAmbiguous() && options.decimalMark() == null) {
            throw BadRecord.fatal(
                    "the time " + Texts.quote(text) + " is ambiguous: its ',' could mark decimals or thousands;"
                            + " say which with --decimal point or --decimal comma");
        }
        return number;
    }

    private long parse(BigDecimal number) {
        int digits = Math.max(1, number.precision() - number.scale());
        if (unit == null) {
            firstDigits = digits;
            unit = options.timeUnit() != null ? options.timeUnit() : unitOf(digits);
            warnOfOtherUnit(unit);
        } else if (options.timeUnit() == null && digits != firstDigits && unitOf(digits) != unit) {
            notes.accept("times have both " + firstDigits + " and " + digits + " digits, and all are taken as "
                    + name(unit) + "; --time-unit names another unit");
        }
        long ticks = timeline.ticks(number, unit, whole);
        int shift = timeline.shift(unit);
        if (shift >= 0 && shift <= 18 && digits <= 18 && number.scale() == 0) {
            multiplier = BigInteger.TEN.pow(shift).longValue();
            quickFrom = digits <= 12 ? 0 : BigInteger.TEN.pow(digits - 1).longValue();
            quickTo = Math.min(BigInteger.TEN.pow(Math.max(digits, 12)).longValue(), (1L << 62) / multiplier) - 1;
        }
        return ticks;
    }

    private void warnOfOtherUnit(TimeUnit own) {
        TimeUnit settled = timeline.scale().unit();
        if (timeline.isDecided() && options.timeUnit() == null && own != TimeUnit.SECONDS && own != settled) {
            notes.accept(
                    "these times are read as " + name(own) + ", but the stream's unit is " + name(settled)
                            + ", so a window with no unit is in those; give --time-unit from the start, or write units in the rules");
        }
    }

    static TimeUnit unitOf(int digits) {
        return switch (digits) {
            case 13 -> TimeUnit.MILLISECONDS;
            case 16 -> TimeUnit.MICROSECONDS;
            case 19 -> TimeUnit.NANOSECONDS;
            default -> TimeUnit.SECONDS;
        };
    }

    private static String name(TimeUnit unit) {
        return unit.name().toLowerCase(Locale.ROOT);
    }

    /** How the times read so far were taken. */
    public String description() {
        return unit != null ? "times in " + name(unit) : dates.description();
    }
}
