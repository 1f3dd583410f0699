package org.chronomatch.internal.plan;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.List;

/**
 * What it takes to keep one match for each set of data edges: the one whose edges, read in the query's order, arrived
 * first.
 *
 * <p>The automorphisms of a query turn each match into {@link #size()} matches on the same edges. A search keeps the
 * first by asking that some edges arrive before others (Grochow and Kellis, RECOMB 2007), and a count just divides. But
 * one set of edges can also fit in ways that no automorphism explains: three edges of a star fit "x before y, and z" in
 * three ways. Where that can happen, {@link #hasOtherRepeats()} is true and each match has to be checked.
 */
public final class Symmetry {
    /** Keeps every match. */
    public static final Symmetry NONE = new Symmetry(new long[Long.SIZE], BigInteger.ONE, false);

    /** Leaves every repeat to be found match by match. */
    static final Symmetry UNKNOWN = new Symmetry(new long[Long.SIZE], BigInteger.ONE, true);

    private final long[] arrivingLater;
    private final long[] arrivingEarlier;
    private final BigInteger size;
    private final boolean otherRepeats;

    private Symmetry(long[] arrivingLater, BigInteger size, boolean otherRepeats) {
        this.arrivingLater = arrivingLater;
        this.size = size;
        this.otherRepeats = otherRepeats;
        arrivingEarlier = TemporalOrder.inverse(arrivingLater);
    }

    static Symmetry of(Query query, List<Query> alternatives, RoleTests roles, int[] fixedVertices) {
        long[] orbits = Automorphisms.ofMeaning(query, roles, fixedVertices).orbits();
        boolean undirected = false;
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            undirected |= !query.arc(edge).directed();
        }
        int ofSameSize = 0;
        for (Query alternative : alternatives) {
            ofSameSize += alternative.edgeCount() == query.edgeCount() ? 1 : 0;
        }
        // Two vertices can swap places while every edge stays, which no order of arrival tells apart.
        boolean flips = undirected && query.vertexCount() == 2;
        boolean reshuffles = !query.order().isTotal()
                && !Arrays.equals(
                        orbits,
                        Automorphisms.ofShape(query, !undirected, fixedVertices).orbits());
        BigInteger size = BigInteger.ONE;
        for (long orbit : orbits) {
            size = size.multiply(BigInteger.valueOf(Long.bitCount(orbit) + 1L));
        }
        return new Symmetry(orbits, size, ofSameSize > 1 || flips || reshuffles);
    }

    /** The edges that must arrive after this one. */
    public long arrivingLater(int edge) {
        return arrivingLater[edge];
    }

    /** The edges that must arrive before this one. */
    public long arrivingEarlier(int edge) {
        return arrivingEarlier[edge];
    }

    /** The number of automorphisms. */
    public BigInteger size() {
        return size;
    }

    /** Whether no match repeats another. */
    public boolean keepsAll() {
        return size.equals(BigInteger.ONE) && !otherRepeats;
    }

    public boolean hasOtherRepeats() {
        return otherRepeats;
    }
}
