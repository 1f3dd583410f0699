package org.chronomatch.runtime.census;

import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * Counts the motifs of four edges on one triangle, in which one side comes twice. It slides a window over the edges of all three sides,
 * and keeps count of each shorter word in it, as Paranjape, Benson and Leskovec do for three edges. A letter is a side and a direction.
 */
final class TriangleWords implements TrianglePass.Motifs {
    private static final int SIDES = 3;
    private static final int LETTERS = 2 * SIDES;
    private static final int EDGES = 4;

    /** By their length, how many words there are. In the index of one, the earliest letter is the lowest digit. */
    private static final int[] COUNTS =
            IntStream.iterate(1, count -> count * LETTERS).limit(EDGES + 1).toArray();

    private static final int[] WORDS =
            IntStream.range(0, COUNTS[EDGES]).map(TriangleWords::wordAt).toArray();

    private final Reach reach;
    private final WordSums instances;

    /** By length and word: those in the window; and for four letters, all so far. */
    private final long[][] words = new long[EDGES + 1][];

    /** No sum of instances is above this. */
    private double load;

    // The edges of the present stretch in order, and their letters.
    private int[] edges = new int[64];
    private int[] letters = new int[64];

    private final int[] next = new int[SIDES];
    private final int[] ends = new int[SIDES];

    TriangleWords(Reach reach, Credits credits) {
        this.reach = reach;
        instances = credits.sumsOf(WORDS);
        Arrays.setAll(words, length -> length == EDGES ? instances.sums : new long[COUNTS[length]]);
        words[0][0] = 1;
    }

    private static int wordAt(int index) {
        int word = 0;
        int sides = 0;
        for (int place = 0; place < EDGES; place++) {
            int letter = index / COUNTS[place] % LETTERS;
            int side = letter / 2;
            word += Words.edge(place, side == 2 ? Credits.B : Credits.A, side == 0 ? Credits.B : Credits.C, letter % 2);
            sides |= 1 << side;
        }
        return Integer.bitCount(sides) == SIDES ? word : Words.NONE;
    }

    /** Every instance has an edge of the shortest side, so only what is within a window of those is read. */
    @Override
    public void count(int a, int b, int c, Lane ab, Lane ac, Lane bc) {
        Lane[] sides = {ab, ac, bc};
        Lane shortest = ab.size() <= Math.min(ac.size(), bc.size()) ? ab : ac.size() <= bc.size() ? ac : bc;
        for (int index = shortest.from(); index < shortest.to(); ) {
            int from = reach.windowStart[shortest.edgeAt(index)];
            int to = reach.windowEnd[shortest.edgeAt(index++)];
            while (index < shortest.to() && reach.windowStart[shortest.edgeAt(index)] < to) {
                to = reach.windowEnd[shortest.edgeAt(index++)];
            }
            int size = merge(sides, from, to);
            if (size >= EDGES) {
                instances.creditTo(a, b, c);
                slide(size);
            }
        }
    }

    /** Lists the edges in a range of the block, and returns their number; or 0 if some side has none. */
    private int merge(Lane[] sides, int from, int to) {
        int size = 0;
        for (int side = 0; side < SIDES; side++) {
            next[side] = sides[side].indexOf(from);
            ends[side] = sides[side].indexOf(to);
            if (next[side] == ends[side]) {
                return 0;
            }
            size += ends[side] - next[side];
        }
        if (edges.length < size) {
            edges = new int[2 * size];
            letters = new int[2 * size];
        }
        for (int i = 0; i < size; i++) {
            edges[i] = Integer.MAX_VALUE;
            for (int side = 0; side < SIDES; side++) {
                if (next[side] < ends[side] && sides[side].edgeAt(next[side]) < edges[i]) {
                    edges[i] = sides[side].edgeAt(next[side]);
                    letters[i] = 2 * side + sides[side].directionAt(next[side]);
                }
            }
            next[letters[i] / 2]++;
        }
        return size;
    }

    /** Edges that are tied enter and leave together, one length at a time, so that no word has two of them. */
    private void slide(int size) {
        for (int length = 1; length < EDGES; length++) {
            Arrays.fill(words[length], 0);
        }
        for (int start = 0, from = 0, to; from < size; from = to) {
            while (edges[start] < reach.windowStart[edges[from]]) {
                int end = endOfTies(start, size);
                leave(start, end);
                start = end;
            }
            to = endOfTies(from, size);
            enter(from, to, from - start);
        }
    }

    private int endOfTies(int from, int size) {
        int to = from + 1;
        while (to < size && edges[to] < reach.tiesEnd[edges[from]]) {
            to++;
        }
        return to;
    }

    private void enter(int from, int to, int live) {
        for (int length = Math.min(EDGES, live + 1); length > 0; length--) {
            for (int i = from; i < to; i++) {
                if (length == EDGES && (load += (double) live * live * live) > WordSums.FULL) {
                    instances.handOn();
                    load = (double) live * live * live;
                }
                addAt(words[length], letters[i] * COUNTS[length - 1], words[length - 1]);
            }
        }
    }

    private static void addAt(long[] longer, int start, long[] shorter) {
        for (int word = 0; word < shorter.length; word++) {
            longer[start + word] += shorter[word];
        }
    }

    private void leave(int from, int to) {
        for (int length = 1; length < EDGES; length++) {
            for (int i = from; i < to; i++) {
                for (int rest = 0; rest < COUNTS[length - 1]; rest++) {
                    words[length][letters[i] + LETTERS * rest] -= words[length - 1][rest];
                }
            }
        }
    }
}
