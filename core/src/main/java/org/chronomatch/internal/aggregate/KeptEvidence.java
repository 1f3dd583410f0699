package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.HashMap;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Window;

/** The edges in the live matches of each group, for groups that a search cannot start from: their keys are values, or what rules a match out may lie outside the window. */
final class KeptEvidence {
    /** An edge, and the serial number of the edge with which its longest-lasting match expires. */
    private record Kept(Edge edge, long until) {}

    private final Window window;

    /** By the group, and then by the edge's serial number. */
    private final Map<Integer, NavigableMap<Long, Kept>> byGroup = new HashMap<>();

    KeptEvidence(Window window) {
        this.window = window;
    }

    /** Takes in a match, given the serial number up to which all have expired. */
    void add(int group, PartialMatch match, long until, long expired) {
        NavigableMap<Long, Kept> own = byGroup.computeIfAbsent(group, number -> new TreeMap<>());
        while (!own.isEmpty() && own.firstEntry().getValue().until() <= expired) {
            own.pollFirstEntry();
        }
        for (int edge = 0; edge < match.query().edgeCount(); edge++) {
            own.merge(
                    window.serial(match.position(edge)),
                    new Kept(match.edge(edge), until),
                    (known, other) -> known.until() >= until ? known : other);
        }
    }

    Evidence of(int group, long expired, int limit) {
        return Evidence.of(
                requireNonNull(byGroup.get(group)).descendingMap().values().stream()
                        .filter(kept -> kept.until() > expired)
                        .map(Kept::edge),
                limit);
    }

    void remove(int group) {
        byGroup.remove(group);
    }
}
