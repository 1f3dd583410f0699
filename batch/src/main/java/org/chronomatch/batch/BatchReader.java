package org.chronomatch.batch;

import java.io.IOException;
import java.io.InterruptedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.BooleanSupplier;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeReader;
import org.jspecify.annotations.Nullable;

/** Reads a feed in batches, on the consumer's thread or ahead of it on its own. A pipe that pauses ends a batch. */
final class BatchReader implements Source.Progress {
    private static final int BATCH_EDGES = 2048;
    private static final int BATCH_BYTES = 1 << 19;
    private static final int BATCHES_AHEAD = 4;
    private static final int POLL_MILLIS = 20;

    /** Takes some edges, perhaps none; {@code idle} says that the next may be long in coming. */
    interface Sink {
        void accept(EdgeBatch edges, boolean idle);
    }

    /** Unwinds a reading that is no longer wanted. */
    static final class Cancelled extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Cancelled() {
            super(null, null, false, false);
        }
    }

    private record Delivery(EdgeBatch edges, boolean idle, boolean last) {}

    private final Feed feed;
    private final BooleanSupplier stopped;
    private final AtomicLong bytesRead;
    private Sink sink = (edges, idle) -> {};
    private final List<Edge> batch = new ArrayList<>();
    private long batchBytes;
    private volatile boolean abandoned;

    /** Since when the reading has waited for a pipe, or null. While the consumer holds the lock, it cannot go on. */
    private volatile @Nullable Long silentSince;

    private volatile @Nullable Throwable failure;

    BatchReader(Feed feed, BooleanSupplier stopped, AtomicLong bytesRead) {
        this.feed = feed;
        this.stopped = stopped;
        this.bytesRead = bytesRead;
    }

    /** Returns at the end of the feed or when stopped. The edges before a bad record are delivered before it is thrown. */
    void read(Sink consumer, Job.Settings settings) throws IOException {
        boolean mayWaitForever = !settings.inputs().areFiles();
        if (settings.threads() > 1 || mayWaitForever) {
            runAhead(consumer, mayWaitForever);
        } else {
            run(consumer);
        }
    }

    private void run(Sink consumer) throws IOException {
        sink = consumer;
        try {
            EdgeReader edges = feed.open(this);
            while (readSome(edges)) {
                checkWanted();
            }
            feed.settle();
            deliver(false);
        } catch (InputException bad) {
            deliver(false);
            throw bad;
        } catch (Cancelled cancelled) {
            // Whoever stopped the run knows why.
        }
    }

    /** False at the end. */
    private boolean readSome(EdgeReader edges) throws IOException {
        EdgeBatch whole = edges.nextBatch();
        if (whole != null) {
            deliver(false);
            sink.accept(whole, false);
            return true;
        }
        Edge edge = edges.next();
        if (edge == null) {
            return false;
        }
        batch.add(edge);
        if (batch.size() == BATCH_EDGES || batchBytes > BATCH_BYTES) {
            deliver(false);
        }
        return true;
    }

    /** Delivers the edges that have been read singly. */
    private void deliver(boolean idle) {
        batchBytes = 0;
        if (idle || !batch.isEmpty()) {
            EdgeBatch edges = EdgeBatch.of(batch);
            batch.clear();
            sink.accept(edges, idle);
        }
    }

    private void checkWanted() {
        if (abandoned || stopped.getAsBoolean()) {
            throw new Cancelled();
        }
    }

    @Override
    public void read(int bytes) {
        if (silentSince != null) {
            synchronized (this) {
                silentSince = null;
            }
        }
        bytesRead.addAndGet(bytes);
        batchBytes += bytes;
        checkWanted();
    }

    @Override
    public void idle() {
        deliver(true);
        checkWanted();
        silentSince = System.nanoTime();
    }

    /** As {@link #run}, with the reading on another thread. */
    private void runAhead(Sink consumer, boolean mayWaitForever) throws IOException {
        BlockingQueue<Delivery> queue = new ArrayBlockingQueue<>(BATCHES_AHEAD);
        Thread reader = new Thread(() -> readInto(queue), "chronomatch-reader");
        reader.setDaemon(true);
        reader.start();
        try {
            try {
                drain(queue, consumer);
            } finally {
                abandoned = true;
                queue.clear();
                reader.join(mayWaitForever ? 1 : 0);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new InterruptedIOException();
        }
    }

    private void drain(BlockingQueue<Delivery> queue, Sink consumer) throws InterruptedException, IOException {
        while (!stopped.getAsBoolean()) {
            Delivery delivery = queue.poll(POLL_MILLIS, TimeUnit.MILLISECONDS);
            if (delivery == null ? failure != null && queue.isEmpty() : delivery.last()) {
                Failures.rethrow(failure);
                return;
            }
            if (delivery != null) {
                consumer.accept(delivery.edges(), delivery.idle());
            } else {
                List<Edge> due = dueAfterSilence(queue);
                if (!due.isEmpty()) {
                    consumer.accept(EdgeBatch.of(due), true);
                }
            }
        }
    }

    private synchronized List<Edge> dueAfterSilence(BlockingQueue<Delivery> queue) {
        Long since = silentSince;
        return since == null || !queue.isEmpty()
                ? List.of()
                : feed.afterSilence(Duration.ofNanos(System.nanoTime() - since));
    }

    private void readInto(BlockingQueue<Delivery> queue) {
        Delivery last = new Delivery(EdgeBatch.empty(), false, true);
        try {
            run((edges, idle) -> put(queue, new Delivery(edges, idle, false)));
            put(queue, last);
        } catch (IOException | RuntimeException | Error e) {
            failure = e;
        }
    }

    private void put(BlockingQueue<Delivery> queue, Delivery delivery) {
        try {
            while (!abandoned && !queue.offer(delivery, POLL_MILLIS, TimeUnit.MILLISECONDS)) {}
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new Cancelled();
        }
    }
}
