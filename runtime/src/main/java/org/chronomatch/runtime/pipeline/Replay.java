package org.chronomatch.runtime.pipeline;

import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.match.RuleListener;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/**
 * Runs some rules over a log of edges, in a pipeline of their own. The log may grow meanwhile, and each call takes what is new. So
 * another thread can do nearly all of the work while the stream goes on. It is for one thread at a time.
 */
public final class Replay {
    private static final int BATCH = 4096;

    final Pipeline pipeline;
    private final List<Edge> batch = new ArrayList<>();

    /** The edges before this time have been taken, or are not wanted. */
    private long from = Long.MIN_VALUE;

    private @Nullable SequencedEdge last;
    private long firstTime = Long.MIN_VALUE;
    private long edges;

    /** Starts with empty windows. */
    public Replay(List<Rule> rules, TimeScale scale, MatchSettings settings, RuleListener listener) {
        pipeline = Pipeline.of(rules, scale, settings, listener);
    }

    /** Call before the first edge, to pass over those before a time. */
    void startAt(long time) {
        from = time;
    }

    /** Matches the edges of a log up to a clock that it has not had yet, and returns how many those were. It ends early at an {@link #overrun}. */
    public long catchUp(Pipeline.Kept log, long clock) {
        long before = edges;
        for (Iterator<SequencedEdge> rest = log.from(from); rest.hasNext(); ) {
            SequencedEdge edge = rest.next();
            if (edge.time() > clock) {
                break;
            }
            if (edge.time() >= from && (last == null || SequencedEdge.ORDER.compare(edge, last) > 0)) {
                add(edge);
            }
            if (batch.size() == BATCH && !matchThrough(edge.time())) {
                return edges - before;
            }
        }
        matchThrough(clock);
        return edges - before;
    }

    private void add(SequencedEdge edge) {
        firstTime = edges++ == 0 ? edge.time() : firstTime;
        last = edge;
        batch.add(edge.edge());
    }

    /** Returns whether all rules still run. */
    private boolean matchThrough(long time) {
        if (!batch.isEmpty()) {
            pipeline.addInOrder(EdgeBatch.of(List.copyOf(batch)));
            batch.clear();
        }
        pipeline.advanceTo(time);
        from = Math.max(from, time);
        return overrun().isEmpty();
    }

    /** A rule that has run out of a budget, or has been stopped. */
    public Optional<RuleStatus> overrun() {
        return pipeline.rules().all().stream()
                .filter(rule -> rule.suspension() != null)
                .findFirst();
    }

    /** Ends the search that is running, and so the replay. Any thread may call this. */
    public void stop() {
        pipeline.stop();
    }

    /** How many edges it has matched. */
    public long edges() {
        return edges;
    }

    /** The time of the first of them; {@link Long#MIN_VALUE} if there was none. */
    public long firstTime() {
        return firstTime;
    }

    /** How far before the clock, in ticks, its rules need edges. */
    public long history() {
        return pipeline.rules().history();
    }

    /** The time from which a log that lacks the edges up to some time has all that a rule with some history needs. */
    public static long exactAfter(long droppedThrough, long history) {
        return droppedThrough == Long.MIN_VALUE ? Long.MIN_VALUE : Ticks.plus(droppedThrough, history);
    }
}
