package org.chronomatch.runtime.census;

/**
 * Counts the triples of an edge x of one lane, a later edge y of a second, and an edge of a third, in one window.
 *
 * <p>Given x and y, the third edge lies in one of three ranges: from the start of y's window to x, between the two, or from
 * y to the end of x's window. Each range has one bound that depends on x alone, and one that depends on y alone. So a sum
 * over all pairs is a sum over the x and a sum over the y, each weighted by its number of partners. That takes a few
 * searches for each edge of the first two lanes, however long the third is, and however many triples there are.
 */
final class Sweep {
    /** Takes a part of the count of an arrangement, which may be negative. */
    interface Sink {
        void add(int arrangement, long triples);
    }

    /** Sums are handed on at this size, so that neither a further product nor a change of sign overflows. */
    private static final long FULL = 1L << 61;

    private final Reach reach;
    private final long[] sums = new long[Shape.ARRANGEMENTS];

    Sweep(Reach reach) {
        this.reach = reach;
    }

    void count(Lane earlier, Lane later, Lane third, Sink sink) {
        if (addBoundsOfEarlier(earlier, later, third, sink)) {
            addBoundsOfLater(earlier, later, third, sink);
            for (int arrangement = 0; arrangement < sums.length; arrangement++) {
                handOn(arrangement, sink);
            }
        }
    }

    /** Returns whether there is any pair. */
    private boolean addBoundsOfEarlier(Lane earlier, Lane later, Lane third, Sink sink) {
        boolean any = false;
        for (int index = earlier.from(); index < earlier.to(); index++) {
            int x = earlier.edgeAt(index);
            int start = later.indexOf(reach.tiesEnd[x]);
            if (start == later.to() || later.edgeAt(start) >= reach.windowEnd[x]) {
                continue;
            }
            any = true;
            int end = later.indexOf(reach.windowEnd[x]);
            int before = third.indexOf(reach.tiesStart[x]);
            int through = third.indexOf(reach.tiesEnd[x]);
            int reached = third.indexOf(reach.windowEnd[x]);
            for (int direction = Lane.OUT; direction <= Lane.IN; direction++) {
                addBounds(
                        earlier.directionAt(index),
                        direction,
                        later.between(start, end, direction),
                        third,
                        before,
                        through,
                        reached,
                        sink);
            }
        }
        return any;
    }

    private void addBoundsOfLater(Lane earlier, Lane later, Lane third, Sink sink) {
        for (int index = later.from(); index < later.to(); index++) {
            int y = later.edgeAt(index);
            int end = earlier.indexOf(reach.tiesStart[y]);
            if (end == earlier.from() || earlier.edgeAt(end - 1) < reach.windowStart[y]) {
                continue;
            }
            int start = earlier.indexOf(reach.windowStart[y]);
            int reached = third.indexOf(reach.windowStart[y]);
            int before = third.indexOf(reach.tiesStart[y]);
            int through = third.indexOf(reach.tiesEnd[y]);
            for (int direction = Lane.OUT; direction <= Lane.IN; direction++) {
                addBounds(
                        direction,
                        later.directionAt(index),
                        -earlier.between(start, end, direction),
                        third,
                        reached,
                        before,
                        through,
                        sink);
            }
        }
    }

    /** An x ends the first and the last range, and starts the middle one. A y does the opposite, so its weight is negative. */
    private void addBounds(int x, int y, long weight, Lane third, int first, int middle, int last, Sink sink) {
        for (int z = Lane.OUT; z <= Lane.IN && weight != 0; z++) {
            add(Shape.arrangement(x, y, z, Shape.FIRST), weight * third.before(first, z), sink);
            add(Shape.arrangement(x, y, z, Shape.MIDDLE), -weight * third.before(middle, z), sink);
            add(Shape.arrangement(x, y, z, Shape.LAST), weight * third.before(last, z), sink);
        }
    }

    private void add(int arrangement, long triples, Sink sink) {
        sums[arrangement] += triples;
        if (Math.abs(sums[arrangement]) >= FULL) {
            handOn(arrangement, sink);
        }
    }

    private void handOn(int arrangement, Sink sink) {
        if (sums[arrangement] != 0) {
            sink.add(arrangement, sums[arrangement]);
            sums[arrangement] = 0;
        }
    }
}
