package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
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

        /** As {@code equals}, which would have to be linked at start-up. */
        boolean isSameAs(Index other) {
            return lane == other.lane
                    && column == other.column
                    && ordered == other.ordered
                    && atVertices == other.atVertices;
        }
    }

    private final List<Index> indexes = new ArrayList<>();
    private final BitSet neededForArrivals = new BitSet();

    /** @param keyVertices from which searches start as well as from edges */
    void addFor(Query query, int[] keyVertices) {
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            // The edge that all others are before is never sought at an arrival, for it is the one that has arrived.
            boolean sought = Long.bitCount(query.order().earlier(edge)) < query.edgeCount() - 1;
            for (AccessPath path : usefulPaths(query, edge)) {
                for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
                    int vertex = query.end(edge, side);
                    if (!Bits.atMostOne(query.incident(vertex))
                            || IntStream.of(keyVertices).anyMatch(own -> own == vertex)) {
                        path.setIndex(
                                side,
                                add(new Index(query.lane(edge, side), path.column(), path.isOrdered(), true), sought));
                    }
                }
                if (!path.isOpenOnOneSide()
                        && path.kind() != AccessPath.Kind.EXCLUSION
                        && !isReachedThroughPartners(query, edge, path)) {
                    path.setIndex(
                            AccessPath.ANYWHERE,
                            add(
                                    new Index(query.lane(edge, Query.SOURCE), path.column(), path.isOrdered(), false),
                                    sought));
                }
            }
        }
    }

    /** The inner edges are sought from whichever end is bound first, and never by value alone. */
    void addFor(AntiJoinPlan antiJoin) {
        Query query = antiJoin.query();
        for (long rest = antiJoin.innerEdges(); rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            for (AccessPath path : usefulPaths(query, edge)) {
                for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
                    if (Bits.has(query.innerAt(side), edge)) {
                        path.setIndex(
                                side,
                                add(new Index(query.lane(edge, side), path.column(), path.isOrdered(), true), true));
                    }
                }
            }
        }
    }

    private static List<AccessPath> usefulPaths(Query query, int edge) {
        List<AccessPath> paths = query.accessPaths(edge);
        paths.removeIf(path -> path.kind() == AccessPath.Kind.EXCLUSION && !path.equals(query.exclusion(edge)));
        return paths;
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

    private int add(Index index, boolean forArrivals) {
        int number = 0;
        while (number < indexes.size() && !indexes.get(number).isSameAs(index)) {
            number++;
        }
        if (number == indexes.size()) {
            indexes.add(index);
        }
        if (forArrivals) {
            neededForArrivals.set(number);
        }
        return number;
    }

    public List<Index> indexes() {
        return Collections.unmodifiableList(indexes);
    }

    /** Whether an index is of use where searches start only from arriving edges. */
    public boolean isNeededForArrivals(int index) {
        return neededForArrivals.get(index);
    }
}
