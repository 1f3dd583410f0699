package org.chronomatch.internal.plan;

/**
 * The edges and vertices of a query that something reads. A vertex is held as the edges that have it at their source and at
 * their target, which is also how a search knows what it has bound.
 */
public record Footprint(long edges, long atSource, long atTarget) {
    public static final Footprint NONE = new Footprint(0, 0, 0);

    public static Footprint ofVertex(Query query, int vertex) {
        return new Footprint(0, query.edgesAt(vertex, Query.SOURCE), query.edgesAt(vertex, Query.TARGET));
    }

    /** Some edges, with their ends. */
    public static Footprint ofEdges(Query query, long edges) {
        Footprint all = new Footprint(edges, 0, 0);
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            all = all.plus(ofVertex(query, query.end(Bits.first(rest), Query.SOURCE)))
                    .plus(ofVertex(query, query.end(Bits.first(rest), Query.TARGET)));
        }
        return all;
    }

    public Footprint plus(Footprint other) {
        return new Footprint(edges | other.edges, atSource | other.atSource, atTarget | other.atTarget);
    }

    public boolean isWithin(Footprint other) {
        return ((edges & ~other.edges) | (atSource & ~other.atSource) | (atTarget & ~other.atTarget)) == 0;
    }
}
