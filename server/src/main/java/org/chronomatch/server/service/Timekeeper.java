package org.chronomatch.server.service;

import java.io.Closeable;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.text.Texts;

/** Does what is due as real time passes: moves the clock if it may, and notices what has stalled or recovered. */
final class Timekeeper implements Closeable {
    private static final Duration STALL = Duration.ofMinutes(1);

    private final ServiceSettings settings;
    private final Transactions transactions;
    private final Monitoring monitoring;

    /** One thread may be held up by a change while the other watches. */
    private final ScheduledExecutorService ticker = Executors.newScheduledThreadPool(2);

    private long edgesSeen;
    private long lastEdgeAt = System.nanoTime();

    Timekeeper(ServiceSettings settings, Transactions transactions, Monitoring monitoring) {
        this.settings = settings;
        this.transactions = transactions;
        this.monitoring = monitoring;
        for (Runnable duty : List.<Runnable>of(this::tick, this::review)) {
            var unused = ticker.scheduleWithFixedDelay(duty, 1, 1, TimeUnit.SECONDS);
        }
    }

    private void tick() {
        try {
            if (monitoring.problems().present().containsKey(Problems.Kind.STORE)) {
                transactions.probe();
            } else if (!settings.kafka()) {
                caughtUp(Instant.now());
            }
        } catch (RuntimeException busyOrFailing) {
            // The next tick makes up for this one.
        }
    }

    /** Call when every edge that was sent before a moment has been taken. */
    void caughtUp(Instant moment) {
        Duration flushAfter = settings.flushAfter();
        if (flushAfter != null
                && transactions.status().waiting() > 0
                && silence().compareTo(flushAfter) >= 0) {
            transactions.submit(state -> {
                if (silence().compareTo(flushAfter) >= 0) {
                    state.flush();
                }
                return true;
            });
        }
        if (settings.wallClock()) {
            transactions.submit(state -> {
                state.followWallClock(moment);
                return true;
            });
        }
    }

    /** How long no edge has been accepted, to within a second. */
    private synchronized Duration silence() {
        long edges = monitoring.metrics().total(Count.EDGES);
        lastEdgeAt = edges != edgesSeen ? System.nanoTime() : lastEdgeAt;
        edgesSeen = edges;
        return Duration.ofNanos(System.nanoTime() - lastEdgeAt);
    }

    /** Brings the levels and the problems up to date. */
    synchronized void review() {
        Status status = transactions.status();
        Metrics metrics = monitoring.metrics();
        metrics.set(Level.WAITING_EDGES, status.waiting());
        metrics.set(Level.LAG_SECONDS, status.lagSeconds());
        metrics.set(Level.QUEUED_REQUESTS, transactions.queued());
        metrics.set(Level.SILENT_SECONDS, (double) silence().toSeconds());
        Problems problems = monitoring.problems();
        problems.set(Problems.Kind.SUSPENDED_RULES, suspensionsIn(status));
        problems.set(
                Problems.Kind.SILENCE,
                Optional.of(
                                "no edge has come for a while, so the last ones still wait out their lateness, and their events with them; POST /time, --flush-after or --wall-clock lets them go")
                        .filter(text -> isStalled(status)));
        problems.set(
                Problems.Kind.SLOW_CHANGE,
                Optional.of(
                                "one change has taken over a minute, and all others wait; send smaller batches, lower --work-budget, or check the disk")
                        .filter(text -> transactions.busy().compareTo(STALL) > 0));
    }

    private boolean isStalled(Status status) {
        double lateness = status.secondsOf(
                Ticks.of(settings.time().lateness(), status.times().scale()));
        return status.waiting() > 0
                && status.state().newest() > status.state().clock()
                && !settings.wallClock()
                && settings.flushAfter() == null
                && silence().minus(STALL).toSeconds() > lateness;
    }

    private static Optional<String> suspensionsIn(Status status) {
        return status.rules().stream()
                .filter(rule -> rule.suspension() != null)
                .map(rule -> "the rule " + Texts.quote(rule.rule().name()) + " is suspended: " + rule.suspension())
                .reduce((some, other) -> some + ". Also " + other);
    }

    @Override
    public void close() {
        ticker.shutdown();
    }
}
