package org.chronomatch.internal.function;

import org.chronomatch.graph.Edge;

/** The data that a condition reads. A slot is the index of an edge in a query. */
public interface Scope {
    /** The data edge in a slot. */
    Edge edge(int slot);

    /** Its time, in ticks. */
    default long time(int slot) {
        return edge(slot).time();
    }

    /** Whether that edge runs against the pattern edge, as it may when the pattern edge is undirected. */
    boolean isReversed(int slot);

    /** Whether the edge in one slot is before the edge in another. */
    boolean isBefore(int earlier, int later);
}
