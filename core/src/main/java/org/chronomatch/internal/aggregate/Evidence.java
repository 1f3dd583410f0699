package org.chronomatch.internal.aggregate;

import java.util.List;
import java.util.stream.Stream;
import org.chronomatch.graph.Edge;

/**
 * Some of the different edges in a group's live matches, newest first.
 *
 * @param capped whether there are more
 */
public record Evidence(List<Edge> edges, boolean capped) {
    public static final Evidence NONE = new Evidence(List.of(), false);

    /** The first so many of some edges, which are newest first. */
    public static Evidence of(Stream<Edge> newestFirst, int limit) {
        List<Edge> edges = newestFirst.limit(limit + 1L).toList();
        return new Evidence(edges.size() > limit ? List.copyOf(edges.subList(0, limit)) : edges, edges.size() > limit);
    }
}
