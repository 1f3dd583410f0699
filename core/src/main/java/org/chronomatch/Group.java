package org.chronomatch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import org.chronomatch.internal.engine.GroupState;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;

/** The group that an {@link Event} of a grouped pattern is about. Immutable. */
public final class Group {
    private final Map<String, String> keys;
    private final Map<String, String> vertices;
    private final long count;
    private final boolean capped;

    Group(Grouping grouping, GroupState state) {
        Map<String, String> all = new LinkedHashMap<>();
        Map<String, String> ids = new LinkedHashMap<>();
        for (Expression key : grouping.keys()) {
            String text = state.keys().get(all.size());
            all.put(key.toString(), text);
            if (key.operator() == Expression.Operator.VERTEX) {
                ids.put(key.element(), text);
            }
        }
        keys = Collections.unmodifiableMap(all);
        vertices = Collections.unmodifiableMap(ids);
        count = state.count();
        capped = state.capped();
    }

    /** All that follows {@code GROUP BY}, as text: a vertex under its name, and a value under its expression. */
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

    /** Whether the true count may be higher. Counting stops at a million or the threshold, whichever is more. */
    public boolean isCountCapped() {
        return capped;
    }

    @Override
    public String toString() {
        return keys + " count " + count;
    }
}
