package org.chronomatch.runtime.census;

import java.util.Arrays;
import java.util.List;

/**
 * Counts the pairs of {@link Couples} at one centre, by how they interleave. Given a couple with b, each edge of a couple with c has a
 * range. A sweep back in time takes in the couples that start at or after a bound, and keeps them in a Fenwick tree by where they end. One
 * sweep for each bound of the first range so counts those in both.
 */
final class Interleavings {
    /** One of the {@link Couples.Bounds} of the first or the last edge of the couple with b. */
    enum Bound {
        START(true),
        WINDOW_START(false),
        BEFORE_FIRST(true),
        AFTER_FIRST(true),
        BEFORE_LAST(false),
        AFTER_LAST(false),
        WINDOW_END(true),
        END(true);

        private final boolean isOfFirst;

        Bound(boolean isOfFirst) {
            this.isOfFirst = isOfFirst;
        }

        private int of(int first, int last, Couples couples) {
            return switch (this) {
                case START -> 0;
                case WINDOW_START -> couples.all.windowStart[last];
                case BEFORE_FIRST -> couples.all.tiesStart[first];
                case AFTER_FIRST -> couples.all.tiesEnd[first];
                case BEFORE_LAST -> couples.all.tiesStart[last];
                case AFTER_LAST -> couples.all.tiesEnd[last];
                case WINDOW_END -> couples.all.windowEnd[first];
                case END -> couples.size;
            };
        }
    }

    /**
     * Where the couple with c starts and where it ends.
     *
     * @param neighbours as {@link StarWords#neighbours} gives them
     */
    record Interleaving(int neighbours, Bound startsFrom, Bound startsBefore, Bound endsFrom, Bound endsBefore) {
        private Interleaving(String letters, Bound startsFrom, Bound startsBefore, Bound endsFrom, Bound endsBefore) {
            this(StarWords.neighbours(letters), startsFrom, startsBefore, endsFrom, endsBefore);
        }
    }

    /** Each instance is in one of these. */
    static final List<Interleaving> B_FIRST = List.of(
            new Interleaving("bbcc", Bound.AFTER_LAST, Bound.END, Bound.START, Bound.WINDOW_END),
            new Interleaving("bcbc", Bound.AFTER_FIRST, Bound.BEFORE_LAST, Bound.AFTER_LAST, Bound.WINDOW_END),
            new Interleaving("bccb", Bound.AFTER_FIRST, Bound.END, Bound.START, Bound.BEFORE_LAST));

    /** The same instances, as their other neighbour sees them. */
    static final List<Interleaving> C_FIRST = List.of(
            new Interleaving("ccbb", Bound.WINDOW_START, Bound.END, Bound.START, Bound.BEFORE_FIRST),
            new Interleaving("cbcb", Bound.WINDOW_START, Bound.BEFORE_FIRST, Bound.AFTER_FIRST, Bound.BEFORE_LAST),
            new Interleaving("cbbc", Bound.START, Bound.BEFORE_FIRST, Bound.AFTER_LAST, Bound.END));

    /** The directions of a couple are one of so many kinds: that of its first edge, plus twice that of its last. */
    private static final int KINDS = 4;

    private final Couples couples;

    /** Each node has a count for each kind. */
    private long[] tree = new long[0];

    private final long[] found = new long[KINDS];

    /** By the kinds of the couples with b and with c. */
    private final int[] indexes = new int[KINDS * KINDS];

    Interleavings(Couples couples) {
        this.couples = couples;
    }

    /** Adds the instances to some sums, for a centre and each b. The couple with c may have b again. */
    void count(List<Interleaving> interleavings, int centre, WordSums sums) {
        for (Interleaving interleaving : interleavings) {
            Arrays.setAll(indexes, kinds -> indexOf(interleaving.neighbours(), kinds / KINDS, kinds % KINDS));
            sweep(interleaving, interleaving.startsFrom(), 1, centre, sums);
            if (interleaving.startsBefore() != Bound.END) {
                sweep(interleaving, interleaving.startsBefore(), -1, centre, sums);
            }
        }
    }

    private static int indexOf(int neighbours, int kindWithB, int kindWithC) {
        int[] kinds = {kindWithB, kindWithC};
        int index = neighbours;
        for (int place = 0; place < StarWords.EDGES; place++) {
            int couple = neighbours >> (StarWords.EDGES + place) & 1;
            index |= (kinds[couple] & 1) << place;
            kinds[couple] >>= 1;
        }
        return index;
    }

    private void sweep(Interleaving interleaving, Bound start, int sign, int centre, WordSums sums) {
        int cells = KINDS * (couples.size + 1);
        tree = tree.length < cells ? new long[2 * cells] : tree;
        Arrays.fill(tree, 0, cells, 0);
        int taken = couples.size;
        for (int edge = couples.size - 1; edge >= 0; edge--) {
            int from = couples.partnersStart(edge, start.isOfFirst);
            int to = couples.partnersEnd(edge, start.isOfFirst);
            if (from == to) {
                continue;
            }
            for (int bound = start.of(edge, edge, couples); taken > bound; ) {
                takeCouplesOf(--taken);
            }
            sums.creditTo(centre, couples.neighbours[edge], WordSums.NOBODY);
            for (int place = from; place < to; place++) {
                int partner = couples.numbers[place];
                countWith(Math.min(edge, partner), Math.max(edge, partner), interleaving, sign, sums);
            }
        }
    }

    private void takeCouplesOf(int first) {
        for (int place = couples.partnersStart(first, true), end = couples.partnersEnd(first, true);
                place < end;
                place++) {
            int last = couples.numbers[place];
            int kind = kindOf(first, last);
            for (int node = last + 1; node <= couples.size; node += node & -node) {
                tree[KINDS * node + kind]++;
            }
        }
    }

    private int kindOf(int first, int last) {
        return couples.directions[first] | couples.directions[last] << 1;
    }

    private void countWith(int first, int last, Interleaving interleaving, int sign, WordSums sums) {
        Arrays.fill(found, 0);
        int high = interleaving.endsBefore().of(first, last, couples);
        int low = interleaving.endsFrom().of(first, last, couples);
        // The two walks down the tree stop where they meet.
        for (; high > low; high &= high - 1) {
            addNode(high, sign);
        }
        for (; low > high; low &= low - 1) {
            addNode(low, -sign);
        }
        for (int kind = 0; kind < KINDS; kind++) {
            sums.add(indexes[KINDS * kindOf(first, last) + kind], found[kind]);
        }
    }

    private void addNode(int node, int sign) {
        for (int kind = 0; kind < KINDS; kind++) {
            found[kind] += sign * tree[KINDS * node + kind];
        }
    }
}
