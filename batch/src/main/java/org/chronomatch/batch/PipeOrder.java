package org.chronomatch.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.LongSupplier;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.time.Timeline;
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
    private final TimePolicy policy;
    private final LongSupplier window;
    private final Runnable onDuplicate;
    private final Queue<Edge> due = new ArrayDeque<>();

    /** Made at the first edge, which decides the unit of time. */
    private @Nullable Sequencer sequencer;

    private boolean ended;
    private boolean flushed;

    /** @param edges those of the input, as they come
     * @param window within which an id counts as a repeat, in ticks */
    PipeOrder(
            EdgeInput input,
            EdgeReader edges,
            Timeline timeline,
            TimePolicy policy,
            LongSupplier window,
            Runnable onDuplicate) {
        this.input = input;
        this.edges = edges;
        this.timeline = timeline;
        this.policy = policy;
        this.window = window;
        this.onDuplicate = onDuplicate;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        while (due.isEmpty() && !ended) {
            Edge edge = edges.next();
            if (sequencer == null) {
                sequencer = new Sequencer(policy, timeline.scale(), ClockState.START, due::add);
                sequencer.setWindow(window.getAsLong());
            }
            if (edge == null) {
                ended = true;
                sequencer.drain();
            } else {
                offer(edge, sequencer);
            }
        }
        return due.poll();
    }

    /** How many edges are held back. */
    int waiting() {
        return sequencer == null ? 0 : sequencer.waiting();
    }

    /** Moves the clock to the newest edge, and returns those that were held back for it. */
    List<Edge> flush() {
        Sequencer order = requireNonNull(sequencer);
        flushed = true;
        order.advanceTo(order.state().newest());
        List<Edge> released = List.copyOf(due);
        due.clear();
        return released;
    }

    private void offer(Edge edge, Sequencer order) {
        Admission admission = order.offer(order.number(edge));
        if (admission == Admission.DUPLICATE) {
            onDuplicate.run();
        } else if (admission != Admission.ACCEPTED) {
            input.reject(tooLate(edge, order.state().newest()));
        }
    }

    private BadRecord tooLate(Edge edge, long newest) {
        TimeScale scale = timeline.scale();
        String amount = scale.toUnits(newest)
                .subtract(scale.toUnits(edge.time()))
                .stripTrailingZeros()
                .toPlainString();
        return BadRecord.of("time goes backwards: this edge is " + amount
                + " older than one before it, and a pipe cannot be sorted; pass it as a file, or wait for late edges with --lateness "
                + amount + " or more" + (flushed ? " and a longer --flush-after" : "")
                + ", or if the earlier time was a stray, keep it from the clock with --max-jump");
    }

    @Override
    public void close() throws IOException {
        edges.close();
    }
}
