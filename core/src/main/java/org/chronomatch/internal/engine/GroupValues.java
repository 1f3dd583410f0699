package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.internal.aggregate.Aggregation;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Works out what a group with a bare threshold returns, from its live matches, once it has opened. Until then nothing is kept. */
final class GroupValues {
    private final Plan plan;
    private final GroupCounter counter;
    private final Aggregation aggregation;
    /** All the matches of one opening are said to expire together, each time at the next number. */
    private long serial;

    GroupValues(Engine.Parts parts, GroupCounter counter, Statistics statistics) {
        plan = parts.plan();
        this.counter = counter;
        aggregation = new Aggregation(plan, parts.window(), true, statistics);
    }

    List<@Nullable Value> of(GroupKey group, int low, int high) {
        for (int query = 0; query < plan.queries().size(); query++) {
            int index = query;
            counter.listAll(query, group, low, high, match -> aggregation.add(index, match, serial));
        }
        // A search that was stopped may have found nothing.
        List<@Nullable Value> values =
                aggregation.touchedCount() == 0 ? List.of() : aggregation.returned(aggregation.touched(0));
        aggregation.retractThrough(serial++);
        aggregation.endStep();
        return values;
    }
}
