package org.chronomatch.runtime.census;

import java.util.Arrays;

/**
 * The edges of one vertex, numbered from 0 in order of time, and its <em>couples</em>: two edges with one neighbour that are not tied, and
 * less than a window apart. It is filled anew for each vertex.
 */
final class Couples {
    static final int NO_PLACE = -1;

    /** For each edge, a number from which on, or up to which, other edges can be before or after it in an instance. See {@link Reach}. */
    static final class Bounds {
        int[] windowStart = new int[0];
        int[] tiesStart = new int[0];
        int[] tiesEnd = new int[0];
        int[] windowEnd = new int[0];

        /** For each number, how many edges before it come in. */
        private int[] incoming = new int[0];

        private int offset;

        private void makeRoom(int size) {
            if (windowStart.length < size) {
                windowStart = new int[2 * size];
                tiesStart = new int[2 * size];
                tiesEnd = new int[2 * size];
                windowEnd = new int[2 * size];
            }
        }

        /** Takes a lane that is a part of an array in which those of the vertex start at an offset. */
        private void fill(Lane lane, int offset, Reach reach) {
            this.offset = offset;
            incoming = lane.incoming();
            fill(windowStart, lane, reach.windowStart);
            fill(tiesStart, lane, reach.tiesStart);
            fill(tiesEnd, lane, reach.tiesEnd);
            fill(windowEnd, lane, reach.windowEnd);
        }

        private void fill(int[] bounds, Lane lane, int[] boundsInBlock) {
            for (int index = lane.from(), bound = index; index < lane.to(); index++) {
                while (bound < lane.to() && lane.edgeAt(bound) < boundsInBlock[lane.edgeAt(index)]) {
                    bound++;
                }
                bounds[index - offset] = bound - offset;
            }
        }

        /** How many edges from one number up to another have a direction. */
        long between(int from, int to, int direction) {
            int in = incoming[offset + to] - incoming[offset + from];
            return direction == Lane.IN ? in : to - from - in;
        }
    }

    /** By the numbers of the edges. */
    final Bounds all = new Bounds();

    /** By their <em>places</em>, which are in order of neighbour and then of time. Each has its bounds among the edges with its neighbour. */
    final Bounds own = new Bounds();

    int size;

    /** How many neighbours have a couple. */
    int repeatedNeighbours;

    // By number. An edge that is alone with its neighbour has no place.
    int[] directions = new int[0];
    int[] neighbours = new int[0];
    int[] places = new int[0];

    /** By place. */
    int[] numbers = new int[0];

    private final Lanes lanes;
    private final Reach reach;

    Couples(Lanes lanes, Reach reach) {
        this.lanes = lanes;
        this.reach = reach;
    }

    /** Returns whether the vertex has any couple. */
    boolean fill(int centre) {
        Lane lane = lanes.ofVertex(centre);
        makeRoom(lane.size());
        Arrays.fill(places, 0, size, NO_PLACE);
        repeatedNeighbours = 0;
        for (int pair = lanes.firstPair(centre); pair < lanes.firstPair(centre + 1); pair++) {
            Lane shared = lanes.ofPair(pair);
            if (hasTwoInAWindow(shared)) {
                repeatedNeighbours++;
                own.fill(shared, lane.from(), reach);
                for (int index = shared.from(); index < shared.to(); index++) {
                    numbers[index - lane.from()] = lane.indexOf(shared.edgeAt(index)) - lane.from();
                    places[numbers[index - lane.from()]] = index - lane.from();
                }
            }
        }
        if (repeatedNeighbours > 0) {
            all.fill(lane, lane.from(), reach);
            for (int edge = 0; edge < size; edge++) {
                directions[edge] = lane.directionAt(lane.from() + edge);
                neighbours[edge] = lanes.neighbourAt(lane, lane.from() + edge);
            }
        }
        return repeatedNeighbours > 0;
    }

    private void makeRoom(int edges) {
        size = edges;
        all.makeRoom(size);
        own.makeRoom(size);
        if (places.length < size) {
            directions = new int[2 * size];
            neighbours = new int[2 * size];
            places = new int[2 * size];
            numbers = new int[2 * size];
        }
    }

    private boolean hasTwoInAWindow(Lane lane) {
        boolean has = false;
        for (int index = lane.from() + 1; index < lane.to() && !has; index++) {
            has = lane.edgeAt(index) < reach.windowEnd[lane.edgeAt(index - 1)];
        }
        return has;
    }

    /** The places of the other edges of the couples that an edge starts, or else ends, are those from this one up to {@link #partnersEnd}. */
    int partnersStart(int edge, boolean starts) {
        return places[edge] == NO_PLACE ? 0 : (starts ? own.tiesEnd : own.windowStart)[places[edge]];
    }

    int partnersEnd(int edge, boolean starts) {
        return places[edge] == NO_PLACE ? 0 : (starts ? own.windowEnd : own.tiesStart)[places[edge]];
    }
}
