package org.chronomatch.internal.plan;

import java.util.Arrays;

/** Finds the ways to map a query onto itself, by backtracking among vertices of the same colour. */
final class Automorphisms {
    private final Query query;
    private final boolean keepsOrder;
    private final long flippable;
    private final long[] edgeColours;
    private long[] vertexColours;
    private final int[] edgeImage;
    private final int[] vertexImage;

    private Automorphisms(Query query, boolean keepsOrder, long flippable, long[] edgeColours, boolean[] fixed) {
        this.query = query;
        this.keepsOrder = keepsOrder;
        this.flippable = flippable;
        this.edgeColours = edgeColours;
        edgeImage = new int[query.edgeCount()];
        vertexImage = new int[query.vertexCount()];
        vertexColours = new long[query.vertexCount()];
        for (int vertex = 0; vertex < fixed.length; vertex++) {
            vertexColours[vertex] = fixed[vertex] ? vertex + 1 : 0;
        }
        for (int round = 0; round < query.vertexCount(); round++) {
            refineColours();
        }
    }

    /** Those that keep tests and order. Edges in conditions across edges stay where they are, which is always safe. */
    static Automorphisms ofMeaning(Query query, RoleTests roles, int[] fixedVertices) {
        boolean[] fixed = flags(query, fixedVertices);
        long[] colours = new long[query.edgeCount()];
        long flippable = 0;
        for (int edge = 0; edge < colours.length; edge++) {
            colours[edge] = query.kind(edge)
                    | Long.bitCount(query.order().earlier(edge)) << 8
                    | Long.bitCount(query.order().later(edge)) << 16;
            flippable |= roles.isSymmetric(query.kind(edge)) ? 1L << edge : 0;
            if (query.tied(edge) != 0) {
                colours[edge] = ~edge;
                fixed[query.end(edge, Query.SOURCE)] = true;
                fixed[query.end(edge, Query.TARGET)] = true;
            }
        }
        return new Automorphisms(query, true, flippable, colours, fixed);
    }

    /** Those of the bare graph. */
    static Automorphisms ofShape(Query query, boolean directed, int[] fixedVertices) {
        return new Automorphisms(
                query, false, directed ? 0 : -1L, new long[query.edgeCount()], flags(query, fixedVertices));
    }

    private static boolean[] flags(Query query, int[] vertices) {
        boolean[] flags = new boolean[query.vertexCount()];
        for (int vertex : vertices) {
            flags[vertex] = true;
        }
        return flags;
    }

    /** Mixes the neighbours' colours into each vertex's high bits. The low byte, which marks a fixed vertex, stays. */
    private void refineColours() {
        long[] refined = vertexColours.clone();
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
                long seen = vertexColours[query.end(edge, side ^ 1)] * 31 + edgeColours[edge];
                long mixed = (2 * seen + (Bits.has(flippable, edge) ? 0 : side) + 1) * 0x9E3779B97F4A7C15L;
                refined[query.end(edge, side)] += (mixed ^ (mixed >>> 29)) << 8;
            }
        }
        vertexColours = refined;
    }

    /** For each edge, the later edges that it can be mapped to while all edges before it stay. */
    long[] orbits() {
        long[] orbits = new long[query.edgeCount()];
        for (int edge = 0; edge < orbits.length; edge++) {
            for (int other = edge + 1; other < orbits.length; other++) {
                Arrays.fill(vertexImage, -1);
                if (tryMapping(edge, other, Bits.without(query.allEdges(), edge), 0, Bits.all(edge))) {
                    orbits[edge] |= 1L << other;
                }
            }
        }
        return orbits;
    }

    private boolean tryMapping(int edge, int image, long unmapped, long used, long staying) {
        if (edgeColours[edge] != edgeColours[image] || (keepsOrder && !keepsOrder(edge, image, unmapped))) {
            return false;
        }
        edgeImage[edge] = image;
        int source = query.end(edge, Query.SOURCE);
        int target = query.end(edge, Query.TARGET);
        int oldSource = vertexImage[source];
        int oldTarget = vertexImage[target];
        for (int flip = 0; flip <= (Bits.has(flippable, edge) ? 1 : 0); flip++) {
            if (map(source, query.end(image, flip))
                    && map(target, query.end(image, flip ^ 1))
                    && complete(unmapped, used | 1L << image, staying)) {
                return true;
            }
            vertexImage[source] = oldSource;
            vertexImage[target] = oldTarget;
        }
        return false;
    }

    private boolean keepsOrder(int edge, int image, long unmapped) {
        TemporalOrder order = query.order();
        for (long rest = Bits.without(query.allEdges() & ~unmapped, edge); rest != 0; rest &= rest - 1) {
            int other = Bits.first(rest);
            if (Bits.has(order.later(edge), other) != Bits.has(order.later(image), edgeImage[other])
                    || Bits.has(order.earlier(edge), other) != Bits.has(order.earlier(image), edgeImage[other])) {
                return false;
            }
        }
        return true;
    }

    private boolean map(int vertex, int image) {
        if (vertexImage[vertex] >= 0 || vertexColours[vertex] != vertexColours[image]) {
            return vertexImage[vertex] == image;
        }
        for (int taken : vertexImage) {
            if (taken == image) {
                return false;
            }
        }
        vertexImage[vertex] = image;
        return true;
    }

    private boolean complete(long unmapped, long used, long staying) {
        if (unmapped == 0) {
            return true;
        }
        int edge = mostConstrained(unmapped, staying);
        long images = Bits.has(staying, edge) ? 1L << edge : query.allEdges() & ~staying;
        for (long rest = images & ~used; rest != 0; rest &= rest - 1) {
            if (tryMapping(edge, Bits.first(rest), Bits.without(unmapped, edge), used, staying)) {
                return true;
            }
        }
        return false;
    }

    private int mostConstrained(long unmapped, long staying) {
        int best = -1;
        int bestScore = -1;
        for (long rest = unmapped; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            int score = (Bits.has(staying, edge) ? 3 : 0)
                    + (vertexImage[query.end(edge, Query.SOURCE)] >= 0 ? 1 : 0)
                    + (vertexImage[query.end(edge, Query.TARGET)] >= 0 ? 1 : 0);
            if (score > bestScore) {
                best = edge;
                bestScore = score;
            }
        }
        return best;
    }
}
