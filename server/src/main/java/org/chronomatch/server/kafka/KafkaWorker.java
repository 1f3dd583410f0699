package org.chronomatch.server.kafka;

import java.io.Closeable;
import java.util.Objects;
import java.util.function.Consumer;
import org.chronomatch.server.service.Service;

/** A thread that talks to Kafka. After any failure it starts again from what the store and the broker say. */
abstract class KafkaWorker implements Closeable {
    private static final long RETRY_MILLIS = 1000;
    private static final long STOP_MILLIS = 5000;

    final KafkaSettings settings;
    final Service service;
    final Consumer<String> log;
    private final String job;
    private final Thread thread = new Thread(this::runUntilClosed, "chronomatch-kafka");
    private volatile boolean closed;
    private String lastProblem = "";

    KafkaWorker(String job, KafkaSettings settings, Service service, Consumer<String> log) {
        this.job = job;
        this.settings = settings;
        this.service = service;
        this.log = log;
        thread.setDaemon(true);
    }

    /** Connects, and works until it is closed or something fails. */
    abstract void work() throws InterruptedException;

    final void start() {
        thread.start();
    }

    final boolean isOpen() {
        return !closed;
    }

    final void connected() {
        service.metrics().set("kafka." + job + ".up", 1);
        lastProblem = "";
    }

    final long number(String name, long otherwise) {
        return service.status().numbers().getOrDefault(name, otherwise);
    }

    private void runUntilClosed() {
        try {
            for (; !closed; Thread.sleep(closed ? 0 : RETRY_MILLIS)) {
                service.metrics().set("kafka." + job + ".up", 0);
                try {
                    work();
                } catch (RuntimeException e) {
                    if (!closed && !describe(e).equals(lastProblem)) {
                        lastProblem = describe(e);
                        log.accept("warning: Kafka " + job + " failed and is tried again: " + lastProblem);
                    }
                }
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    static String describe(Throwable failure) {
        Throwable cause = failure.getCause();
        return cause != null ? describe(cause) : Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    }

    /** A broker that does not answer is not waited for; whatever was under way is safe to abandon. */
    @Override
    public final void close() {
        closed = true;
        try {
            thread.join(STOP_MILLIS);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }
}
