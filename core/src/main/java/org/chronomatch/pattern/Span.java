package org.chronomatch.pattern;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.time.Duration;
import java.util.Locale;
import org.chronomatch.graph.TimeScale;
import org.jspecify.annotations.Nullable;

/** A length of time: either so many seconds, or a bare number in whatever unit the stream has. Immutable. */
public final class Span {
    private static final int MAX_TEXT_LENGTH = 100;

    private final BigDecimal amount;
    private final boolean inSeconds;
    private final String text;

    private Span(BigDecimal amount, boolean inSeconds, String text) {
        this.amount = amount;
        this.inSeconds = inSeconds;
        this.text = text;
    }

    /** A bare number, in the stream's own unit. */
    public static Span of(long units) {
        return new Span(BigDecimal.valueOf(units), false, Long.toString(units));
    }

    /** A length of real time. */
    public static Span of(Duration duration) {
        BigDecimal seconds = BigDecimal.valueOf(duration.toSeconds())
                .add(BigDecimal.valueOf(duration.toNanosPart(), 9))
                .stripTrailingZeros();
        return new Span(seconds, true, seconds.toPlainString() + " seconds");
    }

    /**
     * Reads {@code 10}, {@code 0.5}, {@code 90s}, {@code 10m}, {@code 2 hours}, {@code 7d} and the like.
     *
     * @throws PatternException if the text is none of these
     */
    public static Span parse(String text) {
        String span = text.strip();
        int unitStart = span.length();
        while (unitStart > 0 && Character.isLetter(span.charAt(unitStart - 1))) {
            unitStart--;
        }
        String number = span.substring(0, unitStart).strip();
        if (span.length() > MAX_TEXT_LENGTH || !number.matches("-?([0-9]+\\.?[0-9]*|\\.[0-9]+)")) {
            throw new PatternException(
                    "'" + text + "' is not a length of time; write a number, or one such as 90s, 10m, 2h or 7d");
        }
        BigDecimal amount = new BigDecimal(number);
        return unitStart == span.length()
                ? new Span(amount, false, span)
                : new Span(amount.multiply(secondsIn(span.substring(unitStart))), true, span);
    }

    private static BigDecimal secondsIn(String unit) {
        if (unit.equals("M")) {
            throw new PatternException("M could mean minutes or months; write m, or a number of days");
        }
        return new BigDecimal(
                switch (unit.toLowerCase(Locale.ROOT)) {
                    case "ns", "nanosecond", "nanoseconds" -> "0.000000001";
                    case "us", "microsecond", "microseconds" -> "0.000001";
                    case "ms", "millisecond", "milliseconds" -> "0.001";
                    case "s", "sec", "secs", "second", "seconds" -> "1";
                    case "m", "min", "mins", "minute", "minutes" -> "60";
                    case "h", "hr", "hrs", "hour", "hours" -> "3600";
                    case "d", "day", "days" -> "86400";
                    case "w", "week", "weeks" -> "604800";
                    default ->
                        throw new PatternException("'" + unit + "' is not a unit of time; use ns, us, ms, seconds,"
                                + " minutes, hours, days or weeks (months and years have no fixed length)");
                });
    }

    /** -1, 0 or 1 as the span is negative, zero or positive. */
    public int signum() {
        return amount.signum();
    }

    /** Returns this, unless it is too short for a window. */
    Span asWindow() {
        if (signum() <= 0) {
            throw new PatternException(
                    "a window of " + this + " can hold no edge; give one above 0, such as 100 or 10m");
        }
        return this;
    }

    /** The span in the unit of a stream. */
    public BigDecimal toUnits(TimeScale scale) {
        return inSeconds ? scale.secondsToUnits(amount) : amount;
    }

    /** The span in ticks of a stream, rounded up. */
    public BigInteger toTicks(TimeScale scale) {
        return scale.toTicks(toUnits(scale)).setScale(0, RoundingMode.CEILING).toBigInteger();
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Span that && inSeconds == that.inSeconds && amount.compareTo(that.amount) == 0;
    }

    @Override
    public int hashCode() {
        return amount.stripTrailingZeros().hashCode() * 31 + Boolean.hashCode(inSeconds);
    }

    @Override
    public String toString() {
        return text;
    }
}
