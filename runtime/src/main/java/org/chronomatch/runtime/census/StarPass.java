package org.chronomatch.runtime.census;

import java.util.ArrayList;
import java.util.List;

/**
 * Counts the motifs whose edges all touch one vertex, the centre: pairs and stars, in the terms of Paranjape, Benson and
 * Leskovec (WSDM 2017). A star has two edges with one neighbour, and a lone one with another. As they do, this lets the lone
 * edge be any of the centre's, and takes away the pairs that have so been counted too.
 */
final class StarPass {
    private final Lanes lanes;
    private final Reach reach;
    private final Credits credits;
    private final Sweep sweep;

    StarPass(Lanes lanes, Reach reach, Credits credits) {
        this.lanes = lanes;
        this.reach = reach;
        this.credits = credits;
        sweep = new Sweep(reach);
    }

    void countThreeEdges(int centre) {
        Lane all = lanes.ofVertex(centre);
        List<Lane> repeated = new ArrayList<>();
        for (int pair = lanes.firstPair(centre); pair < lanes.firstPair(centre + 1); pair++) {
            Lane own = lanes.ofPair(pair);
            if (own.size() > 1) {
                countWith(centre, lanes.neighbour(pair), own, all);
                repeated.add(own);
            }
        }
        for (int directions = 0; directions < 4 && credits.areByVertex() && !repeated.isEmpty(); directions++) {
            creditLoneEdges(all, repeated, directions & 1, directions >> 1);
        }
    }

    private void countWith(int centre, int neighbour, Lane own, Lane all) {
        sweep.count(
                own, own, all, (arrangement, triples) -> addBoth(Shape.STAR, arrangement, centre, neighbour, triples));
        sweep.count(own, own, own, (arrangement, triples) -> {
            addBoth(Shape.STAR, arrangement, centre, neighbour, -triples);
            credits.add(Shape.STAR, arrangement, Credits.C, neighbour, -triples);
            if (Shape.isLeading(arrangement)) {
                addBoth(Shape.TRIPLETS, arrangement, centre, neighbour, triples);
            }
        });
    }

    private void addBoth(Shape shape, int arrangement, int centre, int neighbour, long instances) {
        credits.add(shape, arrangement, Credits.A, centre, instances);
        credits.add(shape, arrangement, Credits.B, neighbour, instances);
    }

    /**
     * A {@link Sweep} turned round: where that sums over the three ranges of each x and y, this marks their bounds, and a
     * running sum of the marks says in how many ranges each lone edge lies.
     */
    private void creditLoneEdges(Lane all, List<Lane> repeated, int x, int y) {
        long[][] marks = new long[Shape.LAST + 1][all.size() + 1];
        for (Lane own : repeated) {
            for (int index = own.from(); index < own.to(); index++) {
                int edge = own.edgeAt(index);
                if (own.directionAt(index) == x) {
                    mark(
                            marks,
                            all,
                            -after(edge, own, y),
                            reach.tiesStart[edge],
                            reach.tiesEnd[edge],
                            reach.windowEnd[edge]);
                }
                if (own.directionAt(index) == y) {
                    mark(
                            marks,
                            all,
                            before(edge, own, x),
                            reach.windowStart[edge],
                            reach.tiesStart[edge],
                            reach.tiesEnd[edge]);
                }
            }
        }
        for (int place = Shape.FIRST; place <= Shape.LAST; place++) {
            long ranges = 0;
            for (int index = all.from(); index < all.to(); index++) {
                ranges += marks[place][index - all.from()];
                credits.add(
                        Shape.STAR,
                        Shape.arrangement(x, y, all.directionAt(index), place),
                        Credits.C,
                        lanes.neighbourAt(all, index),
                        ranges);
            }
        }
    }

    private static void mark(long[][] marks, Lane all, long weight, int first, int middle, int last) {
        if (weight != 0) {
            marks[Shape.FIRST][all.indexOf(first) - all.from()] += weight;
            marks[Shape.MIDDLE][all.indexOf(middle) - all.from()] -= weight;
            marks[Shape.LAST][all.indexOf(last) - all.from()] += weight;
        }
    }

    void countTwoEdges(int centre) {
        Lane all = lanes.ofVertex(centre);
        for (int pair = lanes.firstPair(centre); pair < lanes.firstPair(centre + 1) && all.size() > 1; pair++) {
            Lane own = lanes.ofPair(pair);
            for (int index = own.from(); index < own.to(); index++) {
                countAround(index, own, all, centre, lanes.neighbour(pair));
            }
        }
    }

    private void countAround(int index, Lane own, Lane all, int centre, int neighbour) {
        int edge = own.edgeAt(index);
        for (int other = Lane.OUT; other <= Lane.IN; other++) {
            int asFirst = Shape.arrangement(own.directionAt(index), other, Lane.OUT, Shape.MIDDLE);
            long twins = after(edge, own, other);
            addBoth(Shape.TWINS, asFirst, centre, neighbour, Shape.isLeading(asFirst) ? twins : 0);
            addBoth(Shape.WEDGE, asFirst, centre, neighbour, after(edge, all, other) - twins);
            if (credits.areByVertex()) {
                int asSecond = Shape.arrangement(other, own.directionAt(index), Lane.OUT, Shape.MIDDLE);
                credits.add(
                        Shape.WEDGE,
                        asSecond,
                        Credits.C,
                        neighbour,
                        before(edge, all, other) - before(edge, own, other));
            }
        }
    }

    private long after(int edge, Lane lane, int direction) {
        return lane.between(lane.indexOf(reach.tiesEnd[edge]), lane.indexOf(reach.windowEnd[edge]), direction);
    }

    private long before(int edge, Lane lane, int direction) {
        return lane.between(lane.indexOf(reach.windowStart[edge]), lane.indexOf(reach.tiesStart[edge]), direction);
    }
}
