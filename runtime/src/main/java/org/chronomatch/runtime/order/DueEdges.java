package org.chronomatch.runtime.order;

import java.util.ArrayDeque;
import java.util.Deque;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/** The edges that a {@link ReorderBuffer} has passed on. Rows of a batch that are still in their order are taken out as a batch. */
public final class DueEdges {
    /** Fewer consecutive rows are made into edges. */
    private static final int SHORT_RUN = 16;

    private final Deque<SequencedEdge> edges = new ArrayDeque<>();

    public void add(SequencedEdge edge) {
        edges.add(edge);
    }

    public int size() {
        return edges.size();
    }

    /** Takes the first edges, if they are many consecutive rows; else null. */
    public @Nullable EdgeBatch pollRows() {
        int rows = 0;
        SequencedEdge above = null;
        for (SequencedEdge edge : edges) {
            if (above != null && !edge.follows(above)) {
                break;
            }
            above = edge;
            rows++;
        }
        EdgeBatch run = rows < SHORT_RUN ? null : edges.element().withFollowers(rows);
        for (int row = 0; run != null && row < rows; row++) {
            edges.remove();
        }
        return run;
    }

    /** Takes the first edge; null if there is none. */
    public @Nullable Edge poll() {
        return edges.isEmpty() ? null : edges.remove().detached().edge();
    }
}
