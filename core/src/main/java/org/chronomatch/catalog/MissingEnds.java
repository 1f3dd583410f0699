package org.chronomatch.catalog;

import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * A record that should have had a source and a target, in a run where some rule needs none. The cause travels in the place
 * of its target, so that it is sorted and stored with the record, and reaches the rules that do need them.
 */
public final class MissingEnds {
    private static final Vertex NO_END = Edge.ofRecord(0).source();

    private MissingEnds() {}

    /** Such a record. The problem gives the cause and a way out. */
    public static Edge record(long time, String problem) {
        return Edge.of(NO_END, Vertex.of(problem), time);
    }

    /** Null for an edge, and for a record that was never meant to be one. */
    public static @Nullable String problemOf(Edge edge) {
        return edge.hasEnds() || edge.target().equals(NO_END)
                ? null
                : edge.target().id();
    }
}
