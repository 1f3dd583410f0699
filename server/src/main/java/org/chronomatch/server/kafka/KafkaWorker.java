package org.chronomatch.server.kafka;

import java.io.Closeable;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import org.chronomatch.server.service.Count;
import org.chronomatch.server.service.Level;
import org.chronomatch.server.service.Monitoring;
import org.chronomatch.server.service.Problems;

/** A thread that talks to Kafka. After any failure it starts again from what the store and the broker say. */
final class KafkaWorker implements Closeable {
    private static final long RETRY_MILLIS = 1000;
    private static final long STOP_NANOS = TimeUnit.SECONDS.toNanos(3);

    /** One way in or out. */
    interface Job {
        /** Connects, and works until the worker is closed or something fails. */
        void run(KafkaWorker worker) throws InterruptedException;
    }

    private final Problems.Kind kind;
    private final Level up;
    private final Monitoring monitoring;
    private final Thread thread;
    private volatile boolean closed;
    private long stoppedAt;

    /** Starts a job, whose failure is a problem of some kind. */
    KafkaWorker(Problems.Kind kind, Monitoring monitoring, Job job) {
        this.kind = kind;
        up = Level.valueOf(kind + "_UP");
        this.monitoring = monitoring;
        monitoring.metrics().set(up, 0);
        thread = new Thread(() -> runUntilClosed(job), "chronomatch-" + kind.field());
        thread.setDaemon(true);
        thread.start();
    }

    boolean isOpen() {
        return !closed;
    }

    /** Call whenever the job has seen that it works. */
    void working() {
        monitoring.metrics().set(up, 1);
        monitoring.problems().clear(kind);
    }

    private void runUntilClosed(Job job) {
        try {
            for (; !closed; Thread.sleep(closed ? 0 : RETRY_MILLIS)) {
                try {
                    job.run(this);
                } catch (RuntimeException | Error e) {
                    failed(e);
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        } finally {
            monitoring.metrics().set(up, 0);
        }
    }

    private void failed(Throwable failure) {
        monitoring.metrics().set(up, 0);
        if (!closed) {
            monitoring.metrics().count(Count.KAFKA_FAILURES, 1);
            monitoring
                    .problems()
                    .raise(
                            kind,
                            "Kafka" + kind.field().substring("kafka".length()).replace('_', ' ')
                                    + " failed and is tried again: " + describe(failure));
        }
    }

    static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        if (cause != null) {
            return describe(cause);
        }
        return failure instanceof Error
                ? failure.toString()
                : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    /** Tells it to end, without waiting. */
    void stop() {
        if (!closed) {
            stoppedAt = System.nanoTime();
            closed = true;
        }
    }

    /** A broker that does not answer is not waited for; whatever was under way is safe to abandon. */
    @Override
    public void close() {
        stop();
        try {
            TimeUnit.NANOSECONDS.timedJoin(thread, stoppedAt + STOP_NANOS - System.nanoTime());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
