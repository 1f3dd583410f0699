package org.chronomatch.runtime.census;

/**
 * Counts the motifs of four edges between a centre and one or two neighbours, at a cost that follows the number of {@link Couples}.
 *
 * <p>The order and the window bind each of four edges to the next, and the last to the first. So once the first and the third are given, or
 * the second and the fourth, the other two lie in ranges of their own, whose sizes multiply. Where three or four edges have one neighbour,
 * one of those choices is a couple. Where two and two have, {@link Interleavings} pairs the couples up. As in {@link StarPass}, the second
 * neighbour may be any, and the instances in which it is the first again are taken away.
 */
final class CouplePass {
    private static final int BBBB = StarWords.neighbours("bbbb");
    private static final int CBBB = StarWords.neighbours("cbbb");
    private static final int BCBB = StarWords.neighbours("bcbb");
    private static final int BBCB = StarWords.neighbours("bbcb");
    private static final int BBBC = StarWords.neighbours("bbbc");
    private static final int[] ONE_C = {CBBB, BCBB, BBCB, BBBC};

    /** Turns the index of a word into that with b and c swapped. */
    private static final int SWAP = StarWords.neighbours("cccc");

    private final Lanes lanes;
    private final Credits credits;
    private final Couples couples;
    private final Interleavings interleavings;

    /** For the centre and b; and for b alone, where another count has served the centre. */
    private final WordSums ofBoth;

    private final WordSums ofNeighbour;

    /** By their directions: the instances of four edges with one neighbour that start with the present edge. */
    private final long[] quadruples = new long[StarWords.DIRECTIONS];

    CouplePass(Lanes lanes, Reach reach, Credits credits) {
        this.lanes = lanes;
        this.credits = credits;
        couples = new Couples(lanes, reach);
        ofBoth = credits.sumsOf(StarWords.ALL);
        ofNeighbour = credits.sumsOf(StarWords.ALL);
        interleavings = new Interleavings(couples);
    }

    void countAt(int centre) {
        Lane all = lanes.ofVertex(centre);
        if (all.size() < StarWords.EDGES || !couples.fill(centre)) {
            return;
        }
        for (int pair = lanes.firstPair(centre); pair < lanes.firstPair(centre + 1); pair++) {
            Lane own = lanes.ofPair(pair);
            if (own.size() > 2
                    && couples.places[all.indexOf(own.edgeAt(own.from())) - all.from()] != Couples.NO_PLACE) {
                ofBoth.creditTo(centre, lanes.neighbour(pair), WordSums.NOBODY);
                ofNeighbour.creditTo(WordSums.NOBODY, lanes.neighbour(pair), WordSums.NOBODY);
                countWithNeighbour(own.from() - all.from(), own.to() - all.from());
            }
        }
        if (couples.repeatedNeighbours > 1) {
            interleavings.count(Interleavings.B_FIRST, centre, ofBoth);
        }
        if (couples.repeatedNeighbours > 1 && credits.areByVertex()) {
            interleavings.count(Interleavings.C_FIRST, WordSums.NOBODY, ofNeighbour);
        }
        for (int directions = 0; directions < 4 && credits.areByVertex(); directions++) {
            creditLoneEdges(directions & 1, directions >> 1);
        }
    }

    /** Takes the places of the edges with one neighbour. */
    private void countWithNeighbour(int from, int to) {
        for (int first = from; first < to; first++) {
            for (int last = couples.own.tiesEnd[first]; last < couples.own.windowEnd[first]; last++) {
                countAround(first, last);
            }
            for (int directions = 0; directions < quadruples.length; directions++) {
                if (quadruples[directions] != 0) {
                    settle(directions, quadruples[directions]);
                    quadruples[directions] = 0;
                }
            }
        }
    }

    /** Takes a couple, by its places, as the first and third edges and as the second and fourth. */
    private void countAround(int first, int last) {
        Couples.Bounds own = couples.own;
        Couples.Bounds all = couples.all;
        int one = couples.numbers[first];
        int other = couples.numbers[last];
        int odd = couples.directions[one] | couples.directions[other] << 2;
        for (int inner = Lane.OUT; inner <= Lane.IN; inner++) {
            long ownBetween = own.between(own.tiesEnd[first], own.tiesStart[last], inner);
            long anyBetween = all.between(all.tiesEnd[one], all.tiesStart[other], inner);
            for (int outer = Lane.OUT; outer <= Lane.IN && anyBetween > 0; outer++) {
                long ownAfter = own.between(own.tiesEnd[last], own.windowEnd[first], outer);
                int withAfter = odd | inner << 1 | outer << 3;
                quadruples[withAfter] += ownBetween * ownAfter;
                ofBoth.add(BCBB | withAfter, anyBetween * ownAfter);
                ofBoth.add(BBBC | withAfter, ownBetween * all.between(all.tiesEnd[other], all.windowEnd[one], outer));
                int withBefore = odd << 1 | inner << 2 | outer;
                ofBoth.add(
                        BBCB | withBefore,
                        anyBetween * own.between(own.windowStart[last], own.tiesStart[first], outer));
                ofBoth.add(
                        CBBB | withBefore, ownBetween * all.between(all.windowStart[other], all.tiesStart[one], outer));
            }
        }
    }

    /** Counts instances with one neighbour, at the centre that their first edge leaves, and takes them from all that have counted them too. */
    private void settle(int directions, long instances) {
        ofBoth.add(BBBB | directions, (directions & 1) == Lane.OUT ? instances : 0);
        for (int neighbours : ONE_C) {
            ofBoth.add(neighbours | directions, -instances);
            ofNeighbour.add((neighbours ^ SWAP) | directions, -instances);
        }
        for (int i = 0; i < Interleavings.B_FIRST.size() && couples.repeatedNeighbours > 1; i++) {
            ofBoth.add(Interleavings.B_FIRST.get(i).neighbours() | directions, -instances);
            ofNeighbour.add(Interleavings.C_FIRST.get(i).neighbours() | directions, -instances);
        }
    }

    /**
     * {@link #countAround} turned round, for the couples with two directions: it marks the bounds of the range of the lone edge, and a
     * running sum of the marks says in how many instances each edge is that.
     */
    private void creditLoneEdges(int firstDirection, int lastDirection) {
        int odd = firstDirection | lastDirection << 2;
        for (int third = Lane.OUT; third <= Lane.IN; third++) {
            long[][] marks = markLoneEdges(firstDirection, lastDirection, third);
            // By the place of the lone edge, the directions of the other three.
            int[] others = {odd << 1 | third << 2, odd | third << 3, odd << 1 | third, odd | third << 1};
            for (int place = 0; place < marks.length; place++) {
                long instances = 0;
                for (int edge = 0; edge < couples.size; edge++) {
                    instances += marks[place][edge];
                    int index = ONE_C[place] | others[place] | couples.directions[edge] << place;
                    credits.add(StarWords.ALL[index], Credits.C, couples.neighbours[edge], instances);
                }
            }
        }
    }

    private long[][] markLoneEdges(int firstDirection, int lastDirection, int third) {
        Couples.Bounds own = couples.own;
        Couples.Bounds all = couples.all;
        long[][] marks = new long[StarWords.EDGES][couples.size + 1];
        for (int one = 0; one < couples.size; one++) {
            int first = couples.places[one];
            int end = couples.directions[one] == firstDirection ? couples.partnersEnd(one, true) : 0;
            for (int last = couples.partnersStart(one, true); last < end; last++) {
                int other = couples.numbers[last];
                if (couples.directions[other] == lastDirection) {
                    long between = own.between(own.tiesEnd[first], own.tiesStart[last], third);
                    mark(marks[0], all.windowStart[other], all.tiesStart[one], between);
                    mark(
                            marks[1],
                            all.tiesEnd[one],
                            all.tiesStart[other],
                            own.between(own.tiesEnd[last], own.windowEnd[first], third));
                    mark(
                            marks[2],
                            all.tiesEnd[one],
                            all.tiesStart[other],
                            own.between(own.windowStart[last], own.tiesStart[first], third));
                    mark(marks[3], all.tiesEnd[other], all.windowEnd[one], between);
                }
            }
        }
        return marks;
    }

    private static void mark(long[] marks, int from, int to, long weight) {
        marks[from] += weight;
        marks[to] -= weight;
    }
}
