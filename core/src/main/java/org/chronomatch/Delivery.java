package org.chronomatch;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.engine.EventSink;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** Hands the engine's events to a listener, and keeps what the listener throws from unwinding the engine. */
final class Delivery implements EventSink {
    private final TemporalPattern pattern;
    private final BigInteger window;
    private final Consumer<? super Event> listener;
    private @Nullable Throwable failure;

    Delivery(TemporalPattern pattern, BigInteger window, Consumer<? super Event> listener) {
        this.pattern = pattern;
        this.window = window;
        this.listener = listener;
    }

    @Override
    public void match(boolean occurs, PartialMatch found) {
        Match match = new Match(pattern.vertices(), found);
        Edge trigger = occurs ? found.newestEdge() : null;
        deliver(new Event(
                trigger, pattern, trigger != null ? trigger.time() : match.oldestTime(), window, match, null));
    }

    @Override
    public void groupOccurred(List<String> vertices, long count, Edge trigger, PartialMatch evidence) {
        Match match = new Match(pattern.vertices(), evidence);
        deliver(new Event(trigger, pattern, trigger.time(), window, match, group(vertices, count)));
    }

    @Override
    public void groupExpired(List<String> vertices, long count, long oldestTime) {
        deliver(new Event(null, pattern, oldestTime, window, null, group(vertices, count)));
    }

    private Group group(List<String> vertices, long count) {
        return new Group(pattern.grouping().orElseThrow(), vertices, count);
    }

    private void deliver(Event event) {
        try {
            listener.accept(event);
        } catch (VirtualMachineError fatal) {
            throw fatal;
        } catch (Throwable thrown) {
            failure = failure == null ? thrown : failure;
        }
    }

    /** Throws the first thing that the listener has thrown since the last call. */
    void rethrow() {
        Throwable thrown = failure;
        failure = null;
        if (thrown instanceof Error error) {
            throw error;
        } else if (thrown instanceof RuntimeException unchecked) {
            throw unchecked;
        } else if (thrown != null) {
            throw new IllegalStateException("the listener failed", thrown);
        }
    }
}
