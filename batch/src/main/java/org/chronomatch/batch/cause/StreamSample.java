package org.chronomatch.batch.cause;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;

/** The first edges of a run, and how all its times are spaced. */
public final class StreamSample {
    private static final int MAX_EDGES = 4096;
    private static final long MAX_BYTES = 4 << 20;

    final List<Edge> first = new ArrayList<>();
    long edges;

    /** The edges that have the time of the one before. */
    long ties;

    /** The least distance between two different times, unsigned and less one. It is -1 while all are equal. */
    private long leastStepLessOne = -1;

    private long last;

    /** Takes the next edges, in order of time, given how much input has been read. */
    public void add(EdgeBatch batch, long bytesRead) {
        if (first.isEmpty() || (first.size() < MAX_EDGES && bytesRead < MAX_BYTES)) {
            first.addAll(batch);
        }
        for (int row = 0; row < batch.size(); row++) {
            long stepLessOne = batch.time(row) - last - 1;
            if (edges++ > 0) {
                ties += stepLessOne == -1 ? 1 : 0;
                leastStepLessOne =
                        Long.compareUnsigned(stepLessOne, leastStepLessOne) < 0 ? stepLessOne : leastStepLessOne;
            }
            last = batch.time(row);
        }
    }

    /** In ticks; empty if all times are equal. */
    Optional<BigInteger> leastStep() {
        return leastStepLessOne == -1
                ? Optional.empty()
                : Optional.of(new BigInteger(Long.toUnsignedString(leastStepLessOne + 1)));
    }
}
