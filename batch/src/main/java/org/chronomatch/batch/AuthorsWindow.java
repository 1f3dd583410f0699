package org.chronomatch.batch;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import java.util.LongSummaryStatistics;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.pattern.Span;

/** The window that the program of the paper's authors derives from a number of edges. */
public final class AuthorsWindow {
    private AuthorsWindow() {}

    /** For n edges that span s units of time: {@code 3 + s / (1 + n / windowSize)}, in whole-number division. */
    public static Span of(InputFiles inputs, long windowSize) throws IOException {
        if (!inputs.areFiles()) {
            throw new InputException(
                    inputs.sources().get(0).name(),
                    "the window depends on the whole stream, so this"
                            + " needs a file; save the stream, or use count with --window");
        }
        return Feed.attempt(inputs, List.of(), note -> {}, feed -> {
            LongSummaryStatistics times = feed.open(Source.Progress.NONE).times();
            long count = times.getCount();
            TimeScale scale = feed.timeline().scale();
            BigInteger span = count == 0
                    ? BigInteger.ZERO
                    : scale.toUnits(times.getMax())
                            .subtract(scale.toUnits(times.getMin()))
                            .toBigInteger();
            return Span.parse(span.divide(BigInteger.valueOf(1 + count / windowSize))
                    .add(BigInteger.valueOf(3))
                    .toString());
        });
    }
}
