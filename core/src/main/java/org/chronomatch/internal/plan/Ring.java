package org.chronomatch.internal.plan;

import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A query of four edges that go round four vertices, in any directions and any partial order, with no condition between them. Seen from
 * each of its corners it is two wedges, which meet at the opposite corner.
 */
public record Ring(List<Corner> corners) {
    private static final int EDGES = 4;

    /**
     * Two edges that lead from a corner, through a middle vertex, to the opposite one.
     *
     * @param nearLane the list of the near edge at the corner
     * @param farLane that of the far edge at the middle
     */
    public record Wedge(int near, int far, int nearLane, int farLane) {}

    public record Corner(Wedge one, Wedge other) {}

    /** Null if a query is no such ring. */
    static @Nullable Ring of(Query query) {
        boolean isRing = query.edgeCount() == EDGES
                && query.vertexCount() == EDGES
                && query.tiedEdges() == 0
                && !query.sharesVertices();
        for (int each = 0; isRing && each < EDGES; each++) {
            // The edges of a query hang together, so with two at each vertex they go round.
            isRing = Long.bitCount(query.incident(each)) == 2 && !query.isLoop(each);
        }
        return isRing
                ? new Ring(IntStream.range(0, EDGES)
                        .mapToObj(vertex -> cornerAt(vertex, query))
                        .toList())
                : null;
    }

    private static Corner cornerAt(int vertex, Query query) {
        long edges = query.incident(vertex);
        return new Corner(
                wedgeFrom(vertex, Bits.first(edges), query), wedgeFrom(vertex, Bits.first(edges & (edges - 1)), query));
    }

    private static Wedge wedgeFrom(int vertex, int near, Query query) {
        int side = query.sideOf(near, vertex);
        int middle = query.end(near, side ^ 1);
        int far = Bits.first(Bits.without(query.incident(middle), near));
        return new Wedge(near, far, query.lane(near, side), query.lane(far, query.sideOf(far, middle)));
    }
}
