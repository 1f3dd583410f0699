package org.chronomatch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.chronomatch.column.ReturnedRow;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.aggregate.Evidence;
import org.chronomatch.internal.engine.GroupState;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** The group that an {@link Event} of a grouped pattern is about. Immutable. */
public final class Group {
    private final Map<String, String> keys;
    private final Map<String, String> vertices;
    private final long count;
    private final boolean capped;
    private final Evidence evidence;
    private final long peak;
    private final ReturnedRow returned;

    Group(TemporalPattern pattern, GroupState state) {
        Grouping grouping = pattern.grouping().orElseThrow();
        Map<String, String> all = new LinkedHashMap<>();
        Map<String, String> ids = new LinkedHashMap<>();
        for (Expression key : grouping.keys()) {
            String text = state.keys().get(all.size());
            all.put(grouping.keyNames().get(all.size()), text);
            if (key.operator() == Expression.Operator.VERTEX) {
                ids.put(key.element(), text);
            }
        }
        keys = Collections.unmodifiableMap(all);
        vertices = Collections.unmodifiableMap(ids);
        count = state.count();
        capped = state.capped();
        evidence = state.evidence();
        peak = state.peak();
        returned = ReturnedRow.of(pattern.returned().keySet(), state.returned());
    }

    private Group(Group other, long peak) {
        keys = other.keys;
        vertices = other.vertices;
        count = other.count;
        capped = other.capped;
        evidence = other.evidence;
        returned = other.returned;
        this.peak = peak;
    }

    Group withPeakOfAtLeast(long least) {
        return peak == GroupState.NO_PEAK || peak >= least ? this : new Group(this, least);
    }

    /** All that follows {@code GROUP BY}, as text: a vertex under its name, and a value under its name in {@code LET} or else its expression. */
    public Map<String, String> keys() {
        return keys;
    }

    /** The ids of the vertices after {@code GROUP BY}, by name. */
    public Map<String, String> vertices() {
        return vertices;
    }

    /**
     * The first count in {@code HAVING}, just after the event. Without one, how many things its first aggregate ranges over,
     * or else the live matches.
     */
    public long count() {
        return count;
    }

    /** What {@code RETURN} gives for it, as in {@link Event#values}; empty at an expiry. */
    public Map<String, @Nullable Object> values() {
        return returned;
    }

    /** Whether the true count may be higher. Counting may stop at a million or the threshold, whichever is more. */
    public boolean isCountCapped() {
        return capped;
    }

    /**
     * Up to {@linkplain StreamMatcher.Builder#evidence so many} of the different edges in its live matches, newest first. At an
     * expiry they are those of its peak, or if they are capped, of a moment when its count was more than half of that.
     */
    public List<Edge> evidence() {
        return evidence.edges();
    }

    /** Whether there were more edges than {@link #evidence} has. */
    public boolean isEvidenceCapped() {
        return evidence.capped();
    }

    /** The highest {@link #count} since it occurred; empty unless events have evidence. */
    public OptionalLong peak() {
        return peak == GroupState.NO_PEAK ? OptionalLong.empty() : OptionalLong.of(peak);
    }

    @Override
    public String toString() {
        return keys + " count " + count;
    }
}
