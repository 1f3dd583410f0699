package org.chronomatch.internal.engine;

import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Upper bounds on the counts of the closed groups that are dear to count. Each arrival raises a bound by what it adds, and
 * no expiry lowers it, so a group is counted again only when it may have reached its threshold.
 */
final class CountUpperBounds {
    private static final int MAX_GROUPS = 1 << 14;

    /** The bound of one group. */
    static final class UpperBound {
        private final long made;

        /** Every value of the distinct vertex that the group may have. */
        private final Set<Integer> values = new HashSet<>();

        private long matches;

        private UpperBound(long made) {
            this.made = made;
        }

        void addValue(int vertex) {
            values.add(vertex);
        }

        void addMatches(long more) {
            matches = more > Long.MAX_VALUE - matches ? Long.MAX_VALUE : matches + more;
        }

        /** A group counts either values or matches, so one of the two is zero. */
        long count() {
            return Math.max(values.size(), matches);
        }
    }

    private final Map<GroupKey, UpperBound> byGroup = new LinkedHashMap<>();

    /** For each vertex, how many ceilings had been made when it last had an arrival that raised none. */
    private long[] missedAt = new long[0];

    private long made;

    /** Whether a group has one, which may be out of date. Any thread may ask while none makes one. */
    boolean mayHave(GroupKey group) {
        return !byGroup.isEmpty() && byGroup.containsKey(group);
    }

    /** The bound of a group, or null if it has none that still holds. */
    @Nullable
    UpperBound of(GroupKey group) {
        UpperBound ceiling = byGroup.isEmpty() ? null : byGroup.get(group);
        for (int i = 0; ceiling != null && i < group.size(); i++) {
            if (group.vertex(i) < missedAt.length && missedAt[group.vertex(i)] > ceiling.made) {
                byGroup.remove(group);
                return null;
            }
        }
        return ceiling;
    }

    /** Gives a group a bound of zero, for the caller to raise. The oldest goes if there are too many. */
    UpperBound start(GroupKey group) {
        if (byGroup.size() == MAX_GROUPS) {
            byGroup.remove(byGroup.keySet().iterator().next());
        }
        UpperBound ceiling = new UpperBound(made++);
        byGroup.put(group, ceiling);
        return ceiling;
    }

    void remove(GroupKey group) {
        if (!byGroup.isEmpty()) {
            byGroup.remove(group);
        }
    }

    /** Voids the bounds of the groups at a vertex, to which an arrival may have added unseen. */
    void missedArrivalAt(int vertex) {
        if (byGroup.isEmpty()) {
            return;
        }
        if (vertex >= missedAt.length) {
            missedAt = Arrays.copyOf(missedAt, Window.arraySize(2L * vertex + 1));
        }
        missedAt[vertex] = made;
    }
}
