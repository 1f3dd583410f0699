package org.chronomatch.cli;

import java.io.IOException;
import java.math.BigInteger;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.Span;

/** A command whose options have been read. */
interface Action {
    /** Returns the exit status. */
    int run(Console console) throws IOException;

    /** Checks the value of an option. */
    static long atLeastOne(String option, long value) {
        if (value < 1) {
            throw new InputException(option, "this must be 1 or more, not " + value);
        }
        return value;
    }

    /** Reads the value of an option as a length of time. */
    static Span span(String option, String text) {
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

    /** Reads the value of an option as real time, in which a bare number is seconds. */
    static Duration duration(String option, String text) {
        BigInteger nanos = span(option, text).toTicks(new TimeScale(TimeUnit.SECONDS, 9));
        if (nanos.signum() == 0) {
            throw new InputException(option, "this must be more than 0; give a time such as 30s or 5m");
        }
        return Duration.ofNanos(nanos.min(BigInteger.valueOf(Long.MAX_VALUE)).longValue());
    }
}
