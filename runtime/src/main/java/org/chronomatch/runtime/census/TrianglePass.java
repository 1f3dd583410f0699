package org.chronomatch.runtime.census;

import java.util.Arrays;

/**
 * Counts the triangles. Each is found once, from its vertex with the fewest neighbours, so a hub's are never walked. As in
 * Paranjape, Benson and Leskovec, it is then counted at the cost of its two lighter sides; and as in Gao et al. (ICDE 2022),
 * the third side is searched and not merged.
 */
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

    private final Lanes lanes;
    private final int[] starts;
    private final int[] pairs;
    private final Credits credits;
    private final Sweep sweep;

    /** For each vertex, the last pair that has led up to it. One of an earlier vertex lies outside the present one's. */
    private final int[] pairTo;

    TrianglePass(Lanes lanes, Upward upward, Reach reach, Credits credits) {
        this.lanes = lanes;
        starts = upward.starts();
        pairs = upward.pairs();
        this.credits = credits;
        sweep = new Sweep(reach);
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
                    count(u, v, w, lanes.ofPair(pairs[i]), lanes.ofPair(pairTo[w]), lanes.ofPair(pairs[j]));
                }
            }
        }
    }

    private void count(int u, int v, int w, Lane uv, Lane uw, Lane vw) {
        if (vw.size() >= Math.max(uv.size(), uw.size())) {
            countAtApex(u, v, w, uv, uw, vw);
        } else if (uw.size() >= uv.size()) {
            countAtApex(v, u, w, uv.turned(), vw, uw);
        } else {
            countAtApex(w, u, v, uw.turned(), vw.turned(), uv);
        }
    }

    private void countAtApex(int a, int b, int c, Lane ab, Lane ac, Lane bc) {
        sweep.count(ab, ac, bc, (arrangement, triples) -> add(arrangement, a, b, c, triples));
        sweep.count(ac, ab, bc.turned(), (arrangement, triples) -> add(arrangement, a, c, b, triples));
    }

    private void add(int arrangement, int a, int b, int c, long triples) {
        credits.add(Shape.TRIANGLE, arrangement, Credits.A, a, triples);
        credits.add(Shape.TRIANGLE, arrangement, Credits.B, b, triples);
        credits.add(Shape.TRIANGLE, arrangement, Credits.C, c, triples);
    }
}
