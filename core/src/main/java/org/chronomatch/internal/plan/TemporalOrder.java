package org.chronomatch.internal.plan;

/** A strict partial order on the edges of a query: the paper's temporal order. */
public final class TemporalOrder {
    private final long[] later;
    private final long[] earlier;
    private final long[] justLater;
    private final long[] justEarlier;
    private final int[] linearIndex;
    private final long minimal;

    /** The transitive closure of an acyclic relation, given as the edges said to be later than each edge. */
    TemporalOrder(long[] stated) {
        int size = stated.length;
        later = stated.clone();
        for (int via = 0; via < size; via++) {
            for (int edge = 0; edge < size; edge++) {
                later[edge] |= Bits.has(later[edge], via) ? later[via] : 0;
            }
        }
        justLater = later.clone();
        for (int edge = 0; edge < size; edge++) {
            for (long rest = later[edge]; rest != 0; rest &= rest - 1) {
                justLater[edge] &= ~later[Bits.first(rest)];
            }
        }
        earlier = inverse(later);
        justEarlier = inverse(justLater);
        minimal = withNone(earlier);
        linearIndex = new int[size];
        int next = 0;
        for (int predecessors = 0; predecessors < size; predecessors++) {
            for (int edge = 0; edge < size; edge++) {
                if (Long.bitCount(earlier[edge]) == predecessors) {
                    linearIndex[edge] = next++;
                }
            }
        }
    }

    static long[] inverse(long[] relation) {
        long[] inverse = new long[relation.length];
        for (int edge = 0; edge < relation.length; edge++) {
            for (long rest = relation[edge]; rest != 0; rest &= rest - 1) {
                inverse[Bits.first(rest)] |= 1L << edge;
            }
        }
        return inverse;
    }

    public long later(int edge) {
        return later[edge];
    }

    public long earlier(int edge) {
        return earlier[edge];
    }

    public long related(int edge) {
        return later[edge] | earlier[edge];
    }

    /** The edges that no other has to precede. */
    public long minimal() {
        return minimal;
    }

    /** The edges that no other has to follow. */
    public long maximal() {
        return withNone(later);
    }

    private static long withNone(long[] relation) {
        long edges = 0;
        for (int edge = 0; edge < relation.length; edge++) {
            edges |= relation[edge] == 0 ? 1L << edge : 0;
        }
        return edges;
    }

    /** The later edges with none in between. These pairs alone imply the whole order. */
    public long justLater(int edge) {
        return justLater[edge];
    }

    /** The earlier edges with none in between. */
    public long justEarlier(int edge) {
        return justEarlier[edge];
    }

    /** The edge's place in one total order that extends this one. */
    public int linearIndex(int edge) {
        return linearIndex[edge];
    }

    boolean isTotal() {
        for (int edge = 0; edge < later.length; edge++) {
            if (Long.bitCount(related(edge)) != later.length - 1) {
                return false;
            }
        }
        return true;
    }
}
