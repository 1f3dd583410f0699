package org.chronomatch;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.internal.engine.Engine;
import org.chronomatch.pattern.Grouping;

/** The group that an {@link Event} of a grouped pattern is about. Immutable. */
public final class Group {
    private final Map<String, String> vertices;
    private final long count;
    private final boolean capped;

    Group(Grouping grouping, List<String> ids, long count) {
        Map<String, String> byName = new LinkedHashMap<>();
        for (int i = 0; i < ids.size(); i++) {
            byName.put(grouping.vertices().get(i), ids.get(i));
        }
        vertices = Collections.unmodifiableMap(byName);
        this.count = count;
        capped = count == Math.max(grouping.threshold(), Engine.MAX_GROUP_COUNT);
    }

    /** The ids of the vertices after {@code GROUP BY}, by name. */
    public Map<String, String> vertices() {
        return vertices;
    }

    /** What {@code HAVING} counts, just after the event; without {@code HAVING}, the live matches. */
    public long count() {
        return count;
    }

    /** Whether the true count may be higher. Counting stops at a million or the threshold, whichever is more. */
    public boolean isCountCapped() {
        return capped;
    }

    @Override
    public String toString() {
        return vertices + " count " + count;
    }
}
