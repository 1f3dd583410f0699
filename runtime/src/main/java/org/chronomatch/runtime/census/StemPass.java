package org.chronomatch.runtime.census;

import java.util.function.BooleanSupplier;

/**
 * Counts all motifs on four or five vertices in one search, as Mayura (arXiv 2507.14813) does. It lists each {@linkplain Completions stem}
 * once, from its oldest edge, and reads the number of the edges that complete it, in every way, from the running sums of its lanes.
 */
final class StemPass {
    private static final int MOST = Motif.MOST_VERTICES;

    private final Lanes lanes;
    private final Reach reach;
    private final Credits credits;
    private final Completions completions;
    private final int stemSize;
    private final BooleanSupplier isStopped;

    // The stem so far. Its vertices are numbered as they have been found.
    private final int[] vertices = new int[MOST];
    private int vertexCount;
    private final int[] edges;
    private final int[] sources;
    private final int[] targets;

    /** The lane of a vertex with a later one, or with itself that of all its edges. */
    private final Lane[][] lanesOf = new Lane[MOST][MOST];

    /** The edges of the stem in order of time. */
    private final int[] inOrder;

    // In one range: the edges from a vertex of the stem to another, or at its own index to any; and those that come in
    // from any.
    private final long[][] outgoing = new long[MOST][MOST];
    private final long[] incoming = new long[MOST];

    /** A bit for each lane whose edges in that range have been counted. */
    private int counted;

    StemPass(Lanes lanes, Reach reach, Credits credits, Completions completions, int size, BooleanSupplier isStopped) {
        this.lanes = lanes;
        this.reach = reach;
        this.credits = credits;
        this.completions = completions;
        this.isStopped = isStopped;
        stemSize = size - 1;
        edges = new int[stemSize];
        sources = new int[stemSize];
        targets = new int[stemSize];
        inOrder = new int[stemSize];
    }

    /** Takes the stems whose oldest edge leaves a vertex. */
    void countFrom(int vertex) {
        vertexCount = 0;
        addVertex(vertex);
        Lane lane = lanesOf[0][0];
        for (int index = lane.from(); index < lane.to() && !isStopped.getAsBoolean(); index++) {
            if (lane.directionAt(index) == Lane.OUT) {
                addVertex(lanes.neighbourAt(lane, index));
                addEdge(0, lane.edgeAt(index), 0, 1, Lane.OUT);
                vertexCount--;
            }
        }
    }

    private void addVertex(int vertex) {
        for (int known = 0; known < vertexCount; known++) {
            lanesOf[known][vertexCount] = lanes.between(vertices[known], vertex);
        }
        lanesOf[vertexCount][vertexCount] = lanes.ofVertex(vertex);
        vertices[vertexCount++] = vertex;
    }

    private void addEdge(int depth, int edge, int vertex, int neighbour, int direction) {
        edges[depth] = edge;
        sources[depth] = direction == Lane.OUT ? vertex : neighbour;
        targets[depth] = direction == Lane.OUT ? neighbour : vertex;
        if (depth + 1 == stemSize) {
            complete();
            return;
        }
        for (int near = 0, known = vertexCount; near < known; near++) {
            for (int far = near; far < known; far++) {
                extend(depth + 1, near, far);
            }
        }
    }

    /** Tries the edges between two vertices of the stem, or if they are one, those from that to a new vertex. */
    private void extend(int depth, int near, int far) {
        boolean isLast = depth + 1 == stemSize;
        boolean makesStar = near == far && vertexCount == 3 && near < 2 && (sources[1] == near || targets[1] == near);
        if ((makesStar && !completions.needsStars()) || (isLast && near != far && vertexCount == 2)) {
            return;
        }
        Lane lane = lanesOf[near][far];
        // Of two edges that both touch the oldest, the earlier is taken first.
        int from = reach.tiesEnd[edges[near < 2 ? depth - 1 : 0]];
        for (int index = lane.indexOf(from);
                index < lane.to() && lane.edgeAt(index) < reach.windowEnd[edges[0]];
                index++) {
            int edge = lane.edgeAt(index);
            if (reach.tiesStart[edge] == reach.tiesStart[edges[depth - 1]]) {
                continue;
            }
            if (near != far) {
                addEdge(depth, edge, near, far, lane.directionAt(index));
            } else if (isNew(lanes.neighbourAt(lane, index))) {
                addVertex(lanes.neighbourAt(lane, index));
                addEdge(depth, edge, near, vertexCount - 1, lane.directionAt(index));
                vertexCount--;
            }
        }
    }

    private boolean isNew(int vertex) {
        boolean isNew = true;
        for (int known = 0; known < vertexCount; known++) {
            isNew &= vertices[known] != vertex;
        }
        return isNew;
    }

    private void complete() {
        int stem = 0;
        for (int depth = 0; depth < stemSize; depth++) {
            int place = 0;
            for (int edge : edges) {
                place += edge < edges[depth] ? 1 : 0;
            }
            inOrder[place] = edges[depth];
            stem += Words.edge(place, sources[depth], targets[depth]);
        }
        int place = -1;
        for (Completions.Completion completion : completions.of(stem, vertexCount)) {
            counted = completion.place() == place ? counted : 0;
            place = completion.place();
            long instances = count(completion);
            for (int rest = instances == 0 ? 0 : completion.credited(); rest != 0; rest &= rest - 1) {
                int which = Integer.numberOfTrailingZeros(rest);
                credits.add(completion.word(), which, vertices[which], instances);
            }
        }
    }

    private long count(Completions.Completion completion) {
        int place = completion.place();
        if (Math.max(completion.source(), completion.target()) < vertexCount) {
            return between(completion.source(), completion.target(), place);
        }
        boolean leaves = completion.source() < vertexCount;
        int vertex = leaves ? completion.source() : completion.target();
        read(vertex, vertex, place);
        long count = leaves ? outgoing[vertex][vertex] : incoming[vertex];
        for (int other = 0; other < vertexCount && count > 0; other++) {
            count -= other == vertex ? 0 : leaves ? between(vertex, other, place) : between(other, vertex, place);
        }
        return count;
    }

    private long between(int source, int target, int place) {
        read(Math.min(source, target), Math.max(source, target), place);
        return outgoing[source][target];
    }

    /** Counts the edges of a lane that can take a place among those of the stem, unless it has done so. */
    private void read(int near, int far, int place) {
        if ((counted & 1 << (MOST * near + far)) != 0) {
            return;
        }
        counted |= 1 << (MOST * near + far);
        Lane lane = lanesOf[near][far];
        int from =
                lane.indexOf(place == 0 ? reach.windowStart[inOrder[stemSize - 1]] : reach.tiesEnd[inOrder[place - 1]]);
        int to = lane.indexOf(place == stemSize ? reach.windowEnd[inOrder[0]] : reach.tiesStart[inOrder[place]]);
        outgoing[near][far] = lane.between(from, to, Lane.OUT);
        if (near == far) {
            incoming[near] = lane.between(from, to, Lane.IN);
        } else {
            outgoing[far][near] = lane.between(from, to, Lane.IN);
        }
    }
}
