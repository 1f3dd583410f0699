package org.chronomatch.internal.aggregate;

import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.table.Tuple;
import org.chronomatch.internal.table.TupleTable;
import org.chronomatch.internal.window.Window;

/**
 * The {@linkplain Input inputs} that one aggregate has taken in, in all groups. Each stays until the longest-lasting match that has
 * it expires, and is then retracted.
 */
final class DistinctInputs {

    final Accumulator accumulator;
    private final Input input;
    private final Statistics statistics;
    private final Tuple probe = Input.newKey();
    private final TupleTable table;
    private final Deadlines deadlines = new Deadlines();

    /** @param areEdges whether the inputs are single edges, and a good share of the window */
    DistinctInputs(GroupPlan.Measure measure, boolean areEdges, Window window, Statistics statistics) {
        this.statistics = statistics;
        accumulator = Accumulator.of(measure.aggregate());
        input = new Input(measure, window);
        table = new TupleTable(probe, areEdges ? window::slotCapacity : () -> 0);
    }

    /** Until when a group has the input of a match: {@link Deadlines#NONE} if it lacks it, and for ever if that is missing. */
    long until(int group, BoundExpression argument, PartialMatch match) {
        if (!input.identify(argument, match)) {
            return Long.MAX_VALUE;
        }
        int known = find(group);
        return known != TupleTable.ABSENT || input.hasValue(argument, match) ? deadlines.of(known) : Long.MAX_VALUE;
    }

    /** Takes in the input of a match that lasts until some edge expires. */
    void add(int group, BoundExpression argument, PartialMatch match, long until) {
        if (!input.identify(argument, match)) {
            return;
        }
        // The value of an old edge is seldom in the cache, and need not be read again.
        int known = find(group);
        if (known != TupleTable.ABSENT || input.hasValue(argument, match)) {
            deadlines.raise(known != TupleTable.ABSENT ? known : insert(group), until);
        }
    }

    private int find(int group) {
        statistics.add(Statistic.MEMBERS_SOUGHT, 1);
        return table.find(input.asKey(group, probe));
    }

    /** Adds the input that the last {@link #find} did not find. */
    private int insert(int group) {
        int added = table.add(probe);
        accumulator.add(group, added, input.number, input.value);
        return added;
    }

    /** Retracts the next input whose last match has expired with some edge, and gives its group; or else {@link Deadlines#NONE}. */
    int retractOneThrough(long serial) {
        int due = deadlines.takeThrough(serial);
        if (due == Deadlines.NONE) {
            return Deadlines.NONE;
        }
        int group = table.part(due, 0);
        accumulator.retract(group, due);
        table.remove(due);
        return group;
    }

    long bytes() {
        return table.bytes() + deadlines.bytes() + accumulator.bytes();
    }
}
