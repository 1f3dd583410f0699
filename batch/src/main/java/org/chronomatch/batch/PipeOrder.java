package org.chronomatch.batch;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.Queue;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.order.Sequencer;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.ClockState;
import org.jspecify.annotations.Nullable;

/** Holds each edge of a pipe back until one that is a lateness newer has come. An edge later than that is a bad record. */
final class PipeOrder implements EdgeReader {
    private final EdgeInput input;
    private final EdgeReader edges;
    private final Timeline timeline;
    private final Span lateness;
    private final Queue<Edge> due = new ArrayDeque<>();

    /** Made at the first edge, which decides the unit of time. */
    private @Nullable Sequencer sequencer;

    private boolean ended;

    /** @param edges those of the input, as they come */
    PipeOrder(EdgeInput input, EdgeReader edges, Timeline timeline, Span lateness) {
        this.input = input;
        this.edges = edges;
        this.timeline = timeline;
        this.lateness = lateness;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        while (due.isEmpty() && !ended) {
            Edge edge = edges.next();
            if (sequencer == null) {
                sequencer = new Sequencer(TimePolicy.waiting(lateness), timeline.scale(), ClockState.START, due::add);
            }
            if (edge == null) {
                ended = true;
                sequencer.drain();
            } else if (sequencer.offer(sequencer.number(edge)) != Admission.ACCEPTED) {
                input.reject(tooLate(edge, sequencer.state().newest()));
            }
        }
        return due.poll();
    }

    private BadRecord tooLate(Edge edge, long newest) {
        TimeScale scale = timeline.scale();
        String amount = scale.toUnits(newest)
                .subtract(scale.toUnits(edge.time()))
                .stripTrailingZeros()
                .toPlainString();
        return BadRecord.of("time goes backwards: this edge is " + amount
                + " older than one before it, and a pipe cannot be sorted; pass it as a file, or wait for late edges with --lateness "
                + amount + " or more");
    }

    @Override
    public void close() throws IOException {
        edges.close();
    }
}
