package org.chronomatch.internal.sequence;

import static java.util.Objects.requireNonNull;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.table.Tuple;
import org.chronomatch.internal.window.SequenceMatches;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * Finds the matches of a sequence as edges arrive. Each edge that fits the first step starts a {@link SequenceRun}, which waits under the
 * vertices and the value that its next step needs. An arriving edge looks up the runs that wait for it, and moves them on.
 *
 * <p>A run takes each step once, so an edge costs O(1) for each step. Only the runs that it finds and that a condition refuses cost more.
 */
public final class SequenceRuns extends SearchOperator {
    private static final int BYTES_PER_RUN = 80;

    // The numbers in the key of a list. The value takes two.
    private static final int STEP = 0;
    private static final int ENDS = 1;
    private static final int VALUE = 3;

    private final Query query = plan.queries().get(0);
    private final SequenceStep[] steps = new SequenceStep[query.edgeCount()];
    private final Tuple key = new Tuple(VALUE + 2, 0);
    private final WaitingRuns waiting = new WaitingRuns(key);

    /** All that have begun within the window, oldest first. */
    private final ArrayDeque<SequenceRun> begun = new ArrayDeque<>();

    /** Those whose last edge is tied with the newest. They wait only once an edge has come that is later. */
    private final List<SequenceRun> tied = new ArrayList<>();

    private long tiedRank = -1;

    /** False for good once there has been a value, such as a list, that equals others with another key. */
    private boolean keysHaveValues = true;

    /** The latest of the runs that the present edge has completed. */
    private @Nullable SequenceRun completed;

    public SequenceRuns(Workspace workspace) {
        super(workspace);
        Arrays.setAll(steps, step -> new SequenceStep(query, step));
    }

    /** Takes the newest edge, and gives the window the match that it completes, if there is one. */
    public void advance(int position) {
        expireBefore(window.time(position));
        if (keysHaveValues && !window.values().haveSoundKeys()) {
            leaveValuesOutOfKeys();
        }
        if (window.serial(window.rank(position)) != tiedRank) {
            tiedRank = window.serial(window.rank(position));
            releaseTied();
        }
        for (SequenceStep step : steps) {
            offer(step, position, false);
            offer(step, position, true);
        }
        if (completed != null) {
            requireNonNull(window.sequences())
                    .add(
                            window.slot(positionOf(completed, 0)),
                            window.slot(position),
                            new SequenceMatches.Steps(completed.offsets, completed.reversed));
            completed = null;
        }
    }

    private void expireBefore(long time) {
        while (!begun.isEmpty() && Long.compareUnsigned(time - begun.getFirst().startTime, plan.window()) >= 0) {
            SequenceRun run = begun.removeFirst();
            run.hasExpired = true;
            waiting.remove(run);
        }
    }

    private void leaveValuesOutOfKeys() {
        keysHaveValues = false;
        for (SequenceRun run : begun) {
            if (run.list != SequenceRun.NOT_WAITING) {
                waiting.remove(run);
                await(run);
            }
        }
    }

    private void releaseTied() {
        for (int i = 0; i < tied.size(); i++) {
            if (!tied.get(i).hasExpired) {
                await(tied.get(i));
            }
        }
        tied.clear();
    }

    /** A run that needs an edge to equal a missing value would wait in vain. */
    private void await(SequenceRun run) {
        SequenceStep step = steps[run.length];
        key.numbers[STEP] = step.index;
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            key.numbers[ENDS + side] = step.isBound[side] ? imageOf(run, query.end(step.index, side)) : 0;
        }
        ColumnRef partner = step.equality == null ? null : step.equality.cell(step.index, false);
        long value = partner == null ? 0 : keyOfValue(partner, positionOf(run, partner.slot()));
        if (value != Decimals.MISSING) {
            key.setLong(VALUE, value);
            waiting.add(key, run);
        }
    }

    private long keyOfValue(ColumnRef cell, int position) {
        return keysHaveValues ? window.values().column(cell.column()).equalityKey(window.slot(position)) : 0;
    }

    /** Lets the runs that wait for a step take an edge in one direction. */
    private void offer(SequenceStep step, int position, boolean reversed) {
        if (!window.hasRole(position, query.kind(step.index), reversed)) {
            return;
        } else if (step.index == 0) {
            begun.addLast(new SequenceRun(window.serial(position), window.time(position), steps.length));
            take(begun.getLast(), position, reversed);
            return;
        }
        key.numbers[STEP] = step.index;
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            key.numbers[ENDS + side] = step.isBound[side] ? window.vertexAt(position, side, reversed) : 0;
        }
        key.setLong(VALUE, step.equality == null ? 0 : keyOfValue(step.equality.cell(step.index, true), position));
        int tried = 0;
        for (SequenceRun run = waiting.first(key), next; run != null; run = next, tried++) {
            next = run.next;
            if (isInTime(run, step, position)
                    && hasNewVertices(run, step, position, reversed)
                    && passesConditions(run, step, position, reversed)) {
                waiting.remove(run);
                take(run, position, reversed);
            }
        }
        effort.scan(query, step.index, tried);
    }

    private void take(SequenceRun run, int position, boolean reversed) {
        statistics.add(Statistic.SEQUENCE_STEPS, 1);
        run.take(window.serial(position), reversed);
        if (run.length < steps.length) {
            tied.add(run);
        } else if (completed == null || run.beganAfter(completed)) {
            completed = run;
        }
    }

    /** A run that has missed an upper bound on a gap can never meet it, and leaves its list. */
    private boolean isInTime(SequenceRun run, SequenceStep step, int position) {
        for (int i = 0; i < step.lags.size(); i++) {
            Query.Lag lag = step.lags.get(i);
            boolean isUpperBound = lag.from() == step.index;
            long gap = window.time(position) - window.time(positionOf(run, isUpperBound ? lag.to() : lag.from()));
            if ((isUpperBound ? -gap : gap) < lag.atLeast()) {
                if (isUpperBound) {
                    waiting.remove(run);
                }
                return false;
            }
        }
        return true;
    }

    private boolean hasNewVertices(SequenceRun run, SequenceStep step, int position, boolean reversed) {
        for (int vertex : step.otherVertices) {
            int image = imageOf(run, vertex);
            for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
                if (!step.isBound[side] && window.vertexAt(position, side, reversed) == image) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean passesConditions(SequenceRun run, SequenceStep step, int position, boolean reversed) {
        for (long rest = step.stepsRead; rest != 0; rest &= rest - 1) {
            match.tryEdge(Bits.first(rest), positionOf(run, Bits.first(rest)), run.isReversed(Bits.first(rest)));
        }
        match.tryEdge(step.index, position, reversed);
        return Term.allHold(step.conditions, match);
    }

    private int positionOf(SequenceRun run, int step) {
        return (int) (run.start - window.serial(0)) + run.offsets[step];
    }

    private int imageOf(SequenceRun run, int vertex) {
        int step = Bits.first(query.incident(vertex));
        return window.vertexAt(positionOf(run, step), query.sideOf(step, vertex), run.isReversed(step));
    }

    /** An estimate of the memory that it holds. */
    public long bytes() {
        return waiting.bytes() + (BYTES_PER_RUN + (long) Integer.BYTES * steps.length) * begun.size();
    }
}
