package org.chronomatch.internal.count;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.LaneOverlaps;

/** Which vertices of a query might want the same data vertex, going by what the window has seen. */
final class VertexConflicts {
    private final Query query;
    private final long[] conflictsAtSide;
    private int version = -1;

    VertexConflicts(Query query) {
        this.query = query;
        conflictsAtSide = new long[2 * query.vertexCount()];
    }

    void refresh(LaneOverlaps overlaps) {
        if (version == overlaps.version() || query.sharesVertices()) {
            return;
        }
        version = overlaps.version();
        for (int vertex = 0; vertex < query.vertexCount(); vertex++) {
            for (int other = 0; other < query.vertexCount(); other++) {
                if (other != vertex && overlaps.mayShareVertex(lanes(vertex) | lanes(other))) {
                    conflictsAtSide[2 * vertex + Query.SOURCE] |= query.edgesAt(other, Query.SOURCE);
                    conflictsAtSide[2 * vertex + Query.TARGET] |= query.edgesAt(other, Query.TARGET);
                }
            }
        }
    }

    private long lanes(int vertex) {
        long lanes = 0;
        for (long rest = query.incident(vertex); rest != 0; rest &= rest - 1) {
            lanes |= 1L << query.lane(Bits.first(rest), query.sideOf(Bits.first(rest), vertex));
        }
        return lanes;
    }

    /** The edges at the unbound vertices that conflict with a vertex. */
    long unbound(int vertex, PartialMatch match) {
        return (conflictsAtSide[2 * vertex + Query.SOURCE] & ~match.boundAt(Query.SOURCE))
                | (conflictsAtSide[2 * vertex + Query.TARGET] & ~match.boundAt(Query.TARGET));
    }

    /** Whether a vertex that conflicts with this one is bound. */
    boolean anyBound(int vertex, PartialMatch match) {
        return ((conflictsAtSide[2 * vertex + Query.SOURCE] & match.boundAt(Query.SOURCE))
                        | (conflictsAtSide[2 * vertex + Query.TARGET] & match.boundAt(Query.TARGET)))
                != 0;
    }
}
