package org.chronomatch.internal.ring;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Ring;
import org.chronomatch.internal.plan.TemporalOrder;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.Window;

/**
 * One thread's count of the rings whose vertex of highest degree is a given one. Once one wedge is chosen, the order and the window leave
 * each edge of the other a range of positions. So the wedges that complete it are the points in a rectangle.
 */
final class WedgePairs {
    private static final int SHORT_LISTS_TRIED_IN_PAIRS = 32;

    private record Corner(Ring.Wedge one, WedgeIndex ones, Ring.Wedge other, WedgeIndex others) {}

    final BigCount rings = new BigCount();
    long wedges;

    private final Window window;
    private final TemporalOrder order;
    private final List<Corner> corners = new ArrayList<>();

    /** Wedges that read the same lanes share one. */
    private final WedgeIndex[] indexes;

    private final Wedges chosen = new Wedges();
    private final Wedges completing = new Wedges();
    private final Rectangles rectangles;

    WedgePairs(Ring ring, TemporalOrder order, Window window, Tuning tuning) {
        this.window = window;
        this.order = order;
        rectangles = new Rectangles(SHORT_LISTS_TRIED_IN_PAIRS * tuning.shortList());
        Map<List<Integer>, WedgeIndex> byLanes = new HashMap<>();
        Function<Ring.Wedge, WedgeIndex> indexOf = wedge -> byLanes.computeIfAbsent(
                List.of(wedge.nearLane(), wedge.farLane()),
                lanes -> new WedgeIndex(window, wedge.nearLane(), wedge.farLane()));
        for (Ring.Corner corner : ring.corners()) {
            corners.add(new Corner(
                    corner.one(), indexOf.apply(corner.one()), corner.other(), indexOf.apply(corner.other())));
        }
        indexes = byLanes.values().toArray(new WedgeIndex[0]);
    }

    void countAt(int top, Stretch stretch) {
        for (WedgeIndex index : indexes) {
            index.fill(top, stretch);
        }
        for (Corner corner : corners) {
            for (int i = 0; i < corner.ones.endCount; i++) {
                if (corner.ones.closesRingWith(corner.others, corner.ones.ends[i])) {
                    rings.add(countTo(corner.ones.ends[i], corner, stretch));
                }
            }
        }
    }

    /** Counts all pairs of wedges, less those through one middle. */
    private long countTo(int end, Corner corner, Stretch stretch) {
        corner.ones.list(end, corner.one, order, chosen);
        corner.others.list(end, corner.other, order, completing);
        wedges += chosen.size + completing.size;
        rectangles.clear();
        long throughOneMiddle = 0;
        for (int next = 0, to = 0; next < chosen.size; ) {
            int middle = chosen.middles[next];
            int mark = rectangles.end();
            for (; next < chosen.size && chosen.middles[next] == middle; next++) {
                addRectangles(chosen.nears[next], chosen.fars[next], corner, stretch);
            }
            int from = completing.firstBelow(middle + 1, to);
            to = completing.firstBelow(middle, from);
            throughOneMiddle += from < to ? rectangles.count(mark, completing, from, to) : 0;
        }
        return rectangles.count(0, completing, 0, completing.size) - throughOneMiddle;
    }

    private void addRectangles(int near, int far, Corner corner, Stretch stretch) {
        int low = stretch.windowStart(Math.max(near, far));
        int high = stretch.windowEnd(Math.min(near, far));
        int lowNear = Math.max(low, lowBound(corner.other.near(), corner.one, near, far));
        int highNear = Math.min(high, highBound(corner.other.near(), corner.one, near, far));
        int lowFar = Math.max(low, lowBound(corner.other.far(), corner.one, near, far));
        int highFar = Math.min(high, highBound(corner.other.far(), corner.one, near, far));
        int firstNew = stretch.firstNew;
        if (Math.max(near, far) >= firstNew) {
            rectangles.add(lowNear, highNear, lowFar, highFar);
        } else {
            // One of the other two edges has to be new.
            rectangles.add(Math.max(lowNear, firstNew), highNear, lowFar, highFar);
            rectangles.add(lowNear, Math.min(highNear, firstNew), Math.max(lowFar, firstNew), highFar);
        }
    }

    /** The first position that the order leaves to an edge, given those of a wedge. */
    private int lowBound(int edge, Ring.Wedge wedge, int near, int far) {
        long earlier = order.earlier(edge);
        return Math.max(
                Bits.has(earlier, wedge.near()) ? window.after(near) : 0,
                Bits.has(earlier, wedge.far()) ? window.after(far) : 0);
    }

    private int highBound(int edge, Ring.Wedge wedge, int near, int far) {
        long later = order.later(edge);
        return Math.min(
                Bits.has(later, wedge.near()) ? window.rank(near) : window.end(),
                Bits.has(later, wedge.far()) ? window.rank(far) : window.end());
    }
}
