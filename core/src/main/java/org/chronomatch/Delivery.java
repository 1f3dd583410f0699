package org.chronomatch;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.engine.EventSink;
import org.chronomatch.internal.engine.GroupState;
import org.chronomatch.internal.engine.Moment;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Hands the engine's events to a listener, and keeps what the listener throws from unwinding the engine. */
final class Delivery implements EventSink {
    private final Plan plan;
    private final TemporalPattern pattern;
    /** No window, one, and two. Unlike the plan's, it may be past the last {@code long}. */
    private final BigInteger[] windows;

    private final int windowsToExpiry;
    private final Consumer<? super Event> listener;
    private @Nullable Throwable failure;

    Delivery(Plan plan, Consumer<? super Event> listener) {
        this.plan = plan;
        pattern = plan.pattern();
        BigInteger window = pattern.window().orElseThrow().toTicks(plan.frame().scale());
        windows = new BigInteger[] {BigInteger.ZERO, window, window.add(window)};
        windowsToExpiry = plan.looksAhead() ? 2 : 1;
        this.listener = listener;
    }

    @Override
    public void match(boolean occurs, PartialMatch found) {
        Match match = new Match(pattern.vertices(), found);
        Moment moment = occurs && !plan.looksAhead()
                ? Moment.ofArrival(found.newestEdge())
                : new Moment(match.oldestTime(), occurs ? 1 : windowsToExpiry, null);
        List<@Nullable Value> returned = occurs && !pattern.returned().isEmpty()
                ? Term.valuesOf(
                        plan.expressions(plan.queries().indexOf(found.query())).returned(), found)
                : List.of();
        deliver(occurs ? Event.Type.OCCUR : Event.Type.EXPIRE, moment, match, null, returned);
    }

    @Override
    public void groupOccurred(Moment moment, GroupState group, PartialMatch evidence) {
        deliver(Event.Type.OCCUR, moment, new Match(pattern.vertices(), evidence), group, group.returned());
    }

    @Override
    public void groupExpired(Moment moment, GroupState group) {
        deliver(Event.Type.EXPIRE, moment, null, group, List.of());
    }

    private void deliver(
            Event.Type type,
            Moment moment,
            @Nullable Match match,
            @Nullable GroupState state,
            List<@Nullable Value> returned) {
        Event.Times times = new Event.Times(moment.edgeTime(), windows[moment.windows()], windows[windowsToExpiry]);
        Group group = state == null ? null : new Group(pattern.grouping().orElseThrow(), state);
        deliver(new Event(type, pattern, times, moment.trigger(), match, group, returned, 0));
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
