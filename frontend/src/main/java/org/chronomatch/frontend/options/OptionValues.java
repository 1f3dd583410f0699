package org.chronomatch.frontend.options;

import java.math.BigInteger;
import java.time.Duration;
import java.util.Locale;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.Span;
import org.chronomatch.text.Texts;

/** Reads and checks the values of options. Each error names its option. */
public final class OptionValues {
    private OptionValues() {}

    public static long atLeastOne(String option, long value) {
        if (value < 1) {
            throw new InputException(option, "this must be 1 or more, not " + value);
        }
        return value;
    }

    /** A length of time in the stream. */
    public static Span span(String option, String text) {
        try {
            Span span = Span.parse(text);
            if (span.signum() < 0) {
                throw new InputException(option, "a length of time cannot be negative; give one such as 100 or 10m");
            }
            return span;
        } catch (PatternException e) {
            throw new InputException(option, String.valueOf(e.getMessage()));
        }
    }

    /** A length of real time, in which a bare number is seconds. */
    public static Duration duration(String option, String text) {
        BigInteger nanos = span(option, text).toTicks(new TimeScale(TimeUnit.SECONDS, 9));
        if (nanos.signum() == 0) {
            throw new InputException(option, "this must be more than 0; give a time such as 30s or 5m");
        }
        return Duration.ofNanos(nanos.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue());
    }

    /** A size such as {@code 500m} or {@code 2g}, as Java's own options have it. */
    public static long bytes(String option, String text) {
        Matcher size = Pattern.compile("([1-9][0-9]{0,17})\\s*(?:([kmgt])i?)?b?")
                .matcher(text.strip().toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw new InputException(
                    option,
                    Texts.quote(text) + " is no size; write a whole number of bytes, or one such as 500m or 2g");
        }
        int shift = size.group(2) == null ? 0 : 10 * ("kmgt".indexOf(size.group(2)) + 1);
        return Math.min(Long.parseLong(size.group(1)), Long.MAX_VALUE >> shift) << shift;
    }

    /** Names the option whose value a builder refuses. */
    public static void set(String option, Runnable setting) {
        try {
            setting.run();
        } catch (IllegalArgumentException e) {
            throw new InputException(option, String.valueOf(e.getMessage()));
        }
    }
}
