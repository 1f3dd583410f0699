package org.chronomatch.internal.function;

import org.chronomatch.graph.Edge;

/** The scope of a test on one edge, which is in every slot. */
public final class SingleEdge extends Scope {
    private Edge edge = Edge.of("", "", 0);
    private boolean reversed;

    /** Puts another edge in, and returns this. */
    public SingleEdge set(Edge edge, boolean reversed) {
        this.edge = edge;
        this.reversed = reversed;
        return this;
    }

    @Override
    public Edge edge(int slot) {
        return edge;
    }

    @Override
    public boolean isReversed(int slot) {
        return reversed;
    }
}
