package org.chronomatch.batch;

import java.io.IOException;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.chronomatch.Event;
import org.chronomatch.concurrent.Workers;
import org.chronomatch.io.write.EventWriter;
import org.jspecify.annotations.Nullable;

/** Writes events in their order, some thousand at a time. If a thread is free, it writes those while the rules find the next. */
final class EventOutput {
    private static final int EVENTS_PER_TURN = 2048;

    private final EventWriter writer;
    private final OutputStream out;
    private final int threads;
    private List<Event> pending = new ArrayList<>();

    /** The end of the last turn, with what it has thrown. */
    private CompletableFuture<@Nullable Throwable> written = CompletableFuture.completedFuture(null);

    /** @param out where the writer's bytes go */
    EventOutput(EventWriter writer, OutputStream out, int threads) {
        this.writer = writer;
        this.out = out;
        this.threads = threads;
    }

    /** Throws what writing earlier events has. */
    void write(Event event) throws IOException {
        pending.add(event);
        if (pending.size() == EVENTS_PER_TURN) {
            handOver();
        }
    }

    /** Starts to write the events that wait. They refer to their batches, so they should not wait for long. */
    void handOver() throws IOException {
        if (pending.isEmpty()) {
            return;
        }
        awaitWriter();
        List<Event> events = pending;
        pending = new ArrayList<>();
        written = Workers.start(threads, () -> writeAll(events));
    }

    private @Nullable Throwable writeAll(List<Event> events) {
        try {
            for (Event event : events) {
                writer.write(event);
            }
            return null;
        } catch (IOException | RuntimeException | Error thrown) {
            return thrown;
        }
    }

    private void awaitWriter() throws IOException {
        Failures.rethrow(Workers.await(written));
    }

    /** Returns once all events are through. */
    void flush() throws IOException {
        handOver();
        awaitWriter();
        out.flush();
    }

    /** Drops the events that wait, and returns once no thread is writing. */
    void abandon() {
        pending.clear();
        Workers.await(written);
    }
}
