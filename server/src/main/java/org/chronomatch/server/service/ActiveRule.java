package org.chronomatch.server.service;

import java.util.Optional;
import java.util.function.Consumer;
import org.chronomatch.Event;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.TemporalPattern;

/** A rule that is not suspended, with its matcher and what is left of its budget of events. */
final class ActiveRule {
    private static final long EDGES_TO_EARN_BUDGET = 1000;

    private final StreamMatcher matcher;
    private final long window;
    private final long budget;
    private final Consumer<Event> sink;
    private long eventsLeft;
    private long watchedUntil;

    ActiveRule(TemporalPattern pattern, TimeScale scale, ServiceSettings settings, Consumer<Event> sink) {
        this.sink = sink;
        budget = settings.eventBudget();
        eventsLeft = budget;
        window = Ticks.of(pattern.window().orElseThrow(), scale);
        matcher = settings.matcher(pattern)
                .timeScale(scale)
                .expirations(true)
                .workBudget(settings.workBudget())
                .listener(this::deliver)
                .build();
    }

    /** Only occurrences are charged: each expiry was paid for when its match occurred. */
    private void deliver(Event event) {
        if (event.type() == Event.Type.OCCUR && --eventsLeft < 0) {
            matcher.stop();
        } else {
            sink.accept(event);
        }
    }

    /** Call before each edge. */
    void earn(long time) {
        watchedUntil = matcher.isStopped() ? watchedUntil : time;
        eventsLeft = eventsLeft < 0
                ? eventsLeft
                : eventsLeft + Math.min(budget - eventsLeft, Math.max(1, budget / EDGES_TO_EARN_BUDGET));
    }

    StreamMatcher matcher() {
        return matcher;
    }

    /** The time of the last edge that the matcher began on. */
    long watchedUntil() {
        return watchedUntil;
    }

    long window() {
        return window;
    }

    /** Why the rule has to be suspended, if it has. */
    Optional<String> overrun() {
        return !matcher.isStopped()
                ? Optional.empty()
                : Optional.of(
                        eventsLeft < 0
                                ? "it went past its budget of events; add GROUP BY or conditions, or raise --event-budget, and put it again"
                                : "it went past its budget of work; narrow it or its window, or raise --work-budget, and put it again");
    }
}
