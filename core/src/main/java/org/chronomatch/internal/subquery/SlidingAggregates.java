package org.chronomatch.internal.subquery;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.internal.aggregate.CountedInputs;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.ScalarSubquery;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.TemporalOrder;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.Window;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Aggregates over a range of time in each list of some {@link KeyedEdges}. Each list keeps the range that a match last asked of it,
 * with the aggregates of that range. The next match moves the range, by adding and retracting the edges in which the two differ.
 *
 * <p>Matches come in order of time, so an edge is added once and retracted once, however long its list is. A count is the length of the
 * range, and has no state.
 */
final class SlidingAggregates extends SearchOperator {
    /** Stands for the measure that counts the edges. */
    private static final int COUNT = -1;

    private static final int BYTES_PER_GROUP = 16;

    private final SlidingPlan selection;
    private final KeyedEdges edges;
    private final List<GroupPlan.Measure> measures = new ArrayList<>();
    private final List<BoundExpression> arguments = new ArrayList<>();

    /** Holds the edge whose values are read. */
    private final PartialMatch row = workspace.newMatch();

    /** The group of a key is one more than the key, so that an absent key has one, which stays empty. */
    private CountedInputs[] inputs = new CountedInputs[0];

    /** For each group, the positions at which its range starts and ends. */
    private int[] bounds = new int[0];

    /** Rows are numbered by their slots, so all is started anew when the window has more. */
    private int slotCapacity = -1;

    // The present match, and what it selects.
    private long matchNumber = -1;
    private int key;
    private int low;
    private int reachStart;
    private int high;

    SlidingAggregates(SlidingPlan selection, KeyedEdges edges, Workspace workspace) {
        super(workspace);
        this.selection = selection;
        this.edges = edges;
        row.reset(selection.query);
    }

    /** Takes on the aggregate of a subquery, and returns its number. */
    int add(ScalarSubquery subquery) {
        List<BoundExpression> own = subquery.branches().get(0).arguments();
        if (own.isEmpty()) {
            return COUNT;
        }
        measures.add(requireNonNull(subquery.measure()));
        arguments.add(own.get(0));
        return measures.size() - 1;
    }

    /** Empties all ranges. */
    void restart() {
        slotCapacity = window.slotCapacity();
        bounds = new int[0];
        inputs = new CountedInputs[measures.size()];
        for (int i = 0; i < inputs.length; i++) {
            boolean repeats = measures.get(i).distinct() || arguments.get(i).edges() == 0;
            inputs[i] = new CountedInputs(measures.get(i), repeats, window);
        }
    }

    /** Selects the edges for a match, which has some number; false if only a search can find them. */
    boolean moveTo(PartialMatch outer, long number) {
        if (number != matchNumber || slotCapacity != window.slotCapacity()) {
            matchNumber = number;
            select(outer);
        }
        return key != KeyedEdges.UNSURE;
    }

    private void select(PartialMatch outer) {
        statistics.add(Statistic.SUBQUERIES_SLID, 1);
        if (slotCapacity != window.slotCapacity()) {
            restart();
        }
        if (inputs.length > 0 && bounds.length < 2L * (edges.capacity() + 1)) {
            bounds = Arrays.copyOf(bounds, Window.arraySize(2L * (edges.capacity() + 1)));
            for (CountedInputs own : inputs) {
                own.growTo(edges.capacity() + 1);
            }
        }
        key = edges.keyFor(selection, outer);
        if (key >= 0) {
            findRange(outer);
        }
        if (key >= 0 && inputs.length > 0) {
            slide();
        }
    }

    private void findRange(PartialMatch outer) {
        int newest = outer.newestPosition();
        TemporalOrder order = selection.query.order();
        reachStart = window.firstAtLeastNear(
                reachStart, window.historyStart(), newest, window.time(newest), 1 - selection.reach);
        low = reachStart;
        high = newest;
        for (long rest = order.later(selection.edge); rest != 0; rest &= rest - 1) {
            high = Math.min(high, window.rank(outer.position(Bits.first(rest))));
        }
        for (long rest = order.earlier(selection.edge); rest != 0; rest &= rest - 1) {
            low = Math.max(low, window.after(outer.position(Bits.first(rest))));
        }
        high = Math.max(low, high);
        for (Query.Lag lag : selection.query.lags(selection.edge)) {
            if (lag.to() == selection.edge) {
                low = window.firstAtLeast(low, high, outer.time(lag.from()), lag.atLeast());
            } else {
                high = window.firstAtLeast(low, high, outer.time(lag.to()), 1 - lag.atLeast());
            }
        }
    }

    private void slide() {
        int cell = 2 * (key + 1);
        int oldLow = bounds[cell];
        int oldHigh = bounds[cell + 1];
        change(oldLow, Math.min(oldHigh, low), false);
        change(Math.max(oldLow, high), oldHigh, false);
        change(low, Math.min(high, oldLow), true);
        change(Math.max(low, oldHigh), high, true);
        bounds[cell] = low;
        bounds[cell + 1] = high;
    }

    /** Adds or retracts the edges of the present key in a range of positions. */
    private void change(int from, int to, boolean adds) {
        if (from >= to) {
            return;
        }
        long[] entries = edges.entries();
        int first = edges.seek(key, from);
        int at = first;
        for (int end = edges.end(key); at < end && Entries.position(entries[at]) < to; at++) {
            for (int measure = 0; measure < inputs.length; measure++) {
                change(measure, entries[at], adds);
            }
        }
        effort.scan(selection.query, selection.edge, at - first);
    }

    private void change(int measure, long entry, boolean adds) {
        if (adds) {
            row.tryEdge(selection.edge, Entries.position(entry), Entries.neighbour(entry) == 1);
            inputs[measure].add(key + 1, rowOf(entry), arguments.get(measure), row);
        } else {
            inputs[measure].retract(key + 1, rowOf(entry));
        }
    }

    private int rowOf(long entry) {
        int slot = window.slot(Entries.position(entry));
        return selection.query.arc(selection.edge).directed() ? slot : 2 * slot + Entries.neighbour(entry);
    }

    /** One aggregate of what has been selected, without the match's own edges. */
    @Nullable
    Value result(int measure, PartialMatch outer) {
        if (key == KeyedEdges.ABSENT) {
            return measure == COUNT ? NumberValue.of(0) : inputs[measure].result(0);
        }
        int own = changeOwnEdges(measure, outer, false);
        Value result = measure == COUNT
                ? NumberValue.of(edges.seek(key, high) - edges.seek(key, low) - own)
                : inputs[measure].result(key + 1);
        if (own > 0) {
            changeOwnEdges(measure, outer, true);
        }
        return result;
    }

    /** Adds or retracts those of the match's edges that are among the selected, and returns how many they are. */
    private int changeOwnEdges(int measure, PartialMatch outer, boolean adds) {
        int count = 0;
        for (int edge = 0; edge < selection.edge; edge++) {
            int position = outer.position(edge);
            int at = position >= low && position < high ? edges.seek(key, position) : Integer.MAX_VALUE;
            if (at < edges.end(key) && Entries.position(edges.entries()[at]) == position) {
                count++;
                if (measure != COUNT) {
                    change(measure, edges.entries()[at], adds);
                }
            }
        }
        return count;
    }

    /** Call before the oldest entry of a key is removed. */
    void leaving(int itsKey, long entry) {
        int cell = 2 * (itsKey + 1);
        int position = Entries.position(entry);
        if (slotCapacity == window.slotCapacity()
                && cell < bounds.length
                && position >= bounds[cell]
                && position < bounds[cell + 1]) {
            bounds[cell] = position + 1;
            for (CountedInputs own : inputs) {
                own.retract(itsKey + 1, rowOf(entry));
            }
        }
    }

    long bytes() {
        long bytes = (long) Integer.BYTES * bounds.length;
        for (CountedInputs own : inputs) {
            bytes += own.bytes() + (long) BYTES_PER_GROUP * edges.capacity();
        }
        return bytes;
    }
}
