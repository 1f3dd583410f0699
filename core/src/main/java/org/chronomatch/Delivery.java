package org.chronomatch;

import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.column.MatchedEdges;
import org.chronomatch.column.ReturnedRow;
import org.chronomatch.internal.engine.EventSink;
import org.chronomatch.internal.engine.EventSink.GroupChange;
import org.chronomatch.internal.engine.GroupState;
import org.chronomatch.internal.engine.Moment;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.MatchTiming;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Hands the engine's events to a listener, and keeps what the listener throws from unwinding the engine. */
final class Delivery implements EventSink {

    private final TemporalPattern pattern;
    private final MatchTiming timing;

    private final Consumer<? super Event> listener;
    private final IdentityHashMap<Query, MatchedEdges.Names> names = new IdentityHashMap<>();
    private @Nullable Throwable failure;

    Delivery(Plan plan, Consumer<? super Event> listener) {

        pattern = plan.pattern();
        timing = plan.timing();
        this.listener = listener;
    }

    @Override
    public void match(boolean occurs, PartialMatch found, List<@Nullable Value> returned) {
        MatchedEdges edges = copyOf(found);
        Match match = new Match(edges);
        int newest = found.newestEdge();
        Moment moment = !occurs
                ? new Moment(match.oldestTime(), Moment.Cause.EXPIRY, null)
                : switch (timing.decision()) {
                    case AT_ARRIVAL -> new Moment(edges.time(newest), Moment.Cause.ARRIVAL, () -> edges.edge(newest));
                    case AFTER_NEWEST -> new Moment(edges.time(newest), Moment.Cause.DECISION, null);
                    case AFTER_OLDEST -> new Moment(match.oldestTime(), Moment.Cause.DECISION, null);
                };
        deliver(new Event(
                occurs ? Event.Type.OCCUR : Event.Type.EXPIRE,
                pattern,
                moment,
                timing,
                match,
                null,
                ReturnedRow.of(pattern.returned().keySet(), returned),
                0));
    }

    @Override
    public void group(GroupChange change, Moment moment, GroupState state, @Nullable PartialMatch found) {
        Event.Type type = switch (change) {
            case OPENS -> Event.Type.OCCUR;
            case UPDATES -> Event.Type.UPDATE;
            case CLOSES -> Event.Type.EXPIRE;
        };
        Match match = found != null ? new Match(copyOf(found)) : null;
        Group group = new Group(pattern, state);
        deliver(new Event(type, pattern, moment, timing, match, group, (ReturnedRow) group.values(), 0));
    }

    private MatchedEdges copyOf(PartialMatch found) {
        MatchedEdges.Names known = names.get(found.query());
        return found.copy(known != null ? known : names.computeIfAbsent(found.query(), this::namesIn));
    }

    private MatchedEdges.Names namesIn(Query query) {
        List<String> edges = new ArrayList<>();
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            edges.add(query.arc(edge).name());
        }
        List<Integer> ends = new ArrayList<>();
        for (int vertex = 0; vertex < pattern.vertices().size(); vertex++) {
            int edge = Bits.first(query.incident(vertex));
            ends.add(2 * edge + query.sideOf(edge, vertex));
        }
        return new MatchedEdges.Names(edges, pattern.vertices(), ends);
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
