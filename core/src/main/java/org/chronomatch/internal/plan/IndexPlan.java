package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** The indexes that the access paths of a plan's queries need. Queries and edges that can share one do. */
public final class IndexPlan {
    /**
     * The entries of a lane, by the value in a column.
     *
     * @param atVertices whether there is one for each busy vertex, and not one for the whole window
     */
    public record Index(int lane, int column, boolean ordered, boolean atVertices) {
        /** Stands for the column of an index by the vertex at an entry's far end. */
        public static final int NEIGHBOUR = -1;
    }

    private final List<Index> indexes = new ArrayList<>();
    private final Map<List<Object>, Integer> numbers = new HashMap<>();

    /**
     * Adds those for some edges of a query. The inner edges of an anti-join are never sought by value alone.
     *
     * @param keyVertices from which searches start as well as from edges
     */
    void addFor(Query query, long edges, int... keyVertices) {
        boolean isWhole = edges == query.allEdges();
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            for (AccessPath path : query.accessPaths(edge)) {
                boolean excludes = path.kind() == AccessPath.Kind.EXCLUSION;
                for (int side = Query.SOURCE;
                        side <= Query.TARGET && (!excludes || path.equals(query.exclusion(edge)));
                        side++) {
                    int vertex = query.end(edge, side);
                    if (Bits.has(query.innerAt(side), edge)
                            || IntStream.of(keyVertices).anyMatch(own -> own == vertex)) {
                        path.setIndex(side, add(query.lane(edge, side), path, true));
                    }
                }
                if (isWhole && !excludes && !path.isOpenOnOneSide() && !isReachedThroughPartners(query, edge, path)) {
                    path.setIndex(AccessPath.ANYWHERE, add(query.lane(edge, Query.SOURCE), path, false));
                }
            }
        }
    }

    /** Whether an edge and its partners hang together, so that a search gets from each to the others by look-ups. */
    private static boolean isReachedThroughPartners(Query query, int edge, AccessPath path) {
        long[] neighbours = new long[query.edgeCount()];
        for (int other = 0; other < neighbours.length; other++) {
            neighbours[other] = query.adjacent(other);
        }
        boolean reached = true;
        for (AccessPath.Join join : path.joins()) {
            // Equal values are passed on from partner to partner, and bands are not.
            long all = (path.isOrdered() ? join.edges() : path.partners()) | 1L << edge;
            reached &= Bits.firstComponent(all, neighbours) == all;
        }
        return reached;
    }

    private int add(int lane, AccessPath path, boolean atVertices) {
        Integer known = numbers.putIfAbsent(List.of(lane, path.column(), path.isOrdered(), atVertices), indexes.size());
        if (known == null) {
            indexes.add(new Index(lane, path.column(), path.isOrdered(), atVertices));
        }
        return known != null ? known : indexes.size() - 1;
    }

    public List<Index> indexes() {
        return Collections.unmodifiableList(indexes);
    }
}
