package org.chronomatch.runtime.census;

import java.util.Arrays;

/** Finds the triangles of a block. Each is found once, from its vertex with the fewest neighbours, so a hub's are never walked. */
final class TrianglePass {
    /**
     * For each vertex, its pairs with those that have more neighbours.
     *
     * @param starts of each vertex's part of {@code pairs}
     */
    @SuppressWarnings("ArrayRecordComponent") // shared by the threads, and never changed
    record Upward(int[] starts, int[] pairs) {
        static Upward in(Lanes lanes) {
            int[] starts = new int[lanes.vertices + 1];
            int[] pairs = new int[lanes.firstPair(lanes.vertices) / 2];
            int count = 0;
            for (int vertex = 0; vertex < lanes.vertices; vertex++) {
                for (int pair = lanes.firstPair(vertex); pair < lanes.firstPair(vertex + 1); pair++) {
                    if (rankOf(vertex, lanes) < rankOf(lanes.neighbour(pair), lanes)) {
                        pairs[count++] = pair;
                    }
                }
                starts[vertex + 1] = count;
            }
            return new Upward(starts, pairs);
        }

        private static long rankOf(int vertex, Lanes lanes) {
            return (long) (lanes.firstPair(vertex + 1) - lanes.firstPair(vertex)) << Integer.SIZE | vertex;
        }
    }

    /** Counts the motifs on one triangle, given its sides as the first of their two vertices sees them. */
    interface Motifs {
        void count(int a, int b, int c, Lane ab, Lane ac, Lane bc);
    }

    private final Lanes lanes;
    private final int[] starts;
    private final int[] pairs;
    private final Motifs motifs;

    /** For each vertex, the last pair that has led up to it. One of an earlier vertex lies outside the present one's. */
    private final int[] pairTo;

    TrianglePass(Lanes lanes, Upward upward, Motifs motifs) {
        this.lanes = lanes;
        starts = upward.starts();
        pairs = upward.pairs();
        this.motifs = motifs;
        pairTo = new int[lanes.vertices];
        Arrays.fill(pairTo, -1);
    }

    /** Call for vertices in rising order. */
    void countFrom(int u) {
        if (starts[u + 1] - starts[u] < 2) {
            return;
        }
        for (int i = starts[u]; i < starts[u + 1]; i++) {
            pairTo[lanes.neighbour(pairs[i])] = pairs[i];
        }
        for (int i = starts[u]; i < starts[u + 1]; i++) {
            int v = lanes.neighbour(pairs[i]);
            for (int j = starts[v]; j < starts[v + 1]; j++) {
                int w = lanes.neighbour(pairs[j]);
                if (pairTo[w] >= lanes.firstPair(u)) {
                    motifs.count(u, v, w, lanes.ofPair(pairs[i]), lanes.ofPair(pairTo[w]), lanes.ofPair(pairs[j]));
                }
            }
        }
    }
}
