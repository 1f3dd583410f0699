package org.chronomatch.batch;

import java.io.IOException;
import java.math.BigInteger;
import java.util.List;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeReader;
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
            EdgeReader edges = feed.open(Source.Progress.NONE);
            long count = 0;
            long first = 0;
            long last = 0;
            for (Edge edge; (edge = edges.next()) != null; count++) {
                first = count == 0 ? edge.time() : first;
                last = edge.time();
            }
            TimeScale scale = feed.timeline().scale();
            BigInteger span = scale.toUnits(last).subtract(scale.toUnits(first)).toBigInteger();
            return Span.parse(span.divide(BigInteger.valueOf(1 + count / windowSize))
                    .add(BigInteger.valueOf(3))
                    .toString());
        });
    }
}
