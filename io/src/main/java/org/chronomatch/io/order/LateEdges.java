package org.chronomatch.io.order;

import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.PriorityQueue;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.Input;
import org.chronomatch.io.value.Timeline;
import org.chronomatch.pattern.Span;
import org.jspecify.annotations.Nullable;

/** Holds each edge of a pipe back until one that is a lateness newer has come. An edge later than that is bad. */
public final class LateEdges implements EdgeReader {
    private record Held(Edge edge, long arrival) implements Comparable<Held> {
        @Override
        public int compareTo(Held other) {
            int byTime = Long.compare(edge.time(), other.edge.time());
            return byTime != 0 ? byTime : Long.compare(arrival, other.arrival);
        }
    }

    private final Input input;
    private final Timeline timeline;
    private final Span lateness;
    private final PriorityQueue<Held> held = new PriorityQueue<>();
    private long ticks = -1;
    private long newest = Long.MIN_VALUE;
    private long arrivals;
    private boolean ended;

    public LateEdges(Input input, Timeline timeline, Span lateness) {
        this.input = input;
        this.timeline = timeline;
        this.lateness = lateness;
    }

    @Override
    public @Nullable Edge next() {
        while (!ended
                && (held.isEmpty()
                        || Long.compareUnsigned(newest - held.element().edge().time(), ticks) < 0)) {
            Edge edge = input.next();
            ended = edge == null;
            if (edge != null && admits(edge)) {
                if (ticks == 0) {
                    return edge;
                }
                held.add(new Held(edge, arrivals++));
            }
        }
        return held.isEmpty() ? null : held.remove().edge();
    }

    private boolean admits(Edge edge) {
        if (ticks < 0) {
            ticks = lateness.toTicks(timeline.scale())
                    .min(BigInteger.valueOf(Long.MAX_VALUE))
                    .longValue();
        }
        newest = Math.max(newest, edge.time());
        if (Long.compareUnsigned(newest - edge.time(), ticks) <= 0) {
            return true;
        }
        BigDecimal late =
                timeline.scale().toUnits(newest).subtract(timeline.scale().toUnits(edge.time()));
        String amount = late.stripTrailingZeros().toPlainString();
        input.reject(
                BadRecord.of("time goes backwards: this edge is " + amount + " older than one before it, and a pipe"
                        + " cannot be sorted; pass it as a file, or wait for late edges with --lateness " + amount
                        + " or more"));
        return false;
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
