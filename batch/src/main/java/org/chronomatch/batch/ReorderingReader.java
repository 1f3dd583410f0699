package org.chronomatch.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.runtime.order.Admission;
import org.chronomatch.runtime.order.ReorderBuffer;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.ClockState;
import org.jspecify.annotations.Nullable;

/** Holds each edge back until one that is a lateness newer has come, and drops repeats. It does so beside the reading, where an edge that is too late can be reported with its line. */
final class ReorderingReader implements EdgeReader {
    private final Consumer<BadRecord> onLate;
    private final EdgeReader edges;
    private final Timeline timeline;
    private final TimePolicy policy;
    private final LongSupplier window;
    private final Runnable onDuplicate;
    private final Queue<Edge> due = new ArrayDeque<>();

    /** Made at the first edge, which decides the unit of time. */
    private @Nullable ReorderBuffer buffer;

    private boolean ended;
    private boolean flushed;

    /** @param window within which an id counts as a repeat, in ticks */
    ReorderingReader(
            Consumer<BadRecord> onLate,
            EdgeReader edges,
            Timeline timeline,
            TimePolicy policy,
            LongSupplier window,
            Runnable onDuplicate) {
        this.onLate = onLate;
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
            if (buffer == null) {
                long ticks = window.getAsLong();
                buffer = new ReorderBuffer(
                        policy, timeline.scale(), ClockState.START, () -> ticks, edgeDue -> due.add(edgeDue.edge()));
            }
            if (edge == null) {
                ended = true;
                buffer.drain();
            } else {
                offer(edge, buffer);
            }
        }
        return due.poll();
    }

    /** How many edges are held back. */
    int waiting() {
        return buffer == null ? 0 : buffer.waiting();
    }

    /** Moves the clock to the newest edge, and returns those that were held back for it. */
    List<Edge> flush() {
        ReorderBuffer order = requireNonNull(buffer);
        flushed = true;
        order.advanceTo(order.state().newest());
        List<Edge> released = List.copyOf(due);
        due.clear();
        return released;
    }

    private void offer(Edge edge, ReorderBuffer order) {
        Admission admission = order.offer(order.number(edge));
        if (admission == Admission.DUPLICATE) {
            onDuplicate.run();
        } else if (admission != Admission.ACCEPTED) {
            onLate.accept(tooLate(edge, order.state().newest()));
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
