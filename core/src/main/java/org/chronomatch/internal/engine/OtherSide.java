package org.chronomatch.internal.engine;

import java.util.Arrays;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;
import org.chronomatch.internal.window.Window;

/**
 * Spares a group with {@code count(DISTINCT v) >= k} the search through a hub. When an arriving edge joins v to a vertex
 * of the group, any group that it opens has k different neighbours of that vertex for v. So if there are fewer, nothing
 * opens; and else the groups can be sought from any of those neighbours but the k - 1 busiest, of which the arriving
 * edge's own may be one.
 */
final class OtherSide {
    /** What {@link #plan} gives where the search from the arriving edge is no dearer. */
    static final int FROM_THE_EDGE = -1;

    private final Query query;
    private final NeighbourLists lists;
    private final int[] groupVertices;
    private final int distinct;
    private final long threshold;
    private final int shortList;

    /** The edges between the distinct vertex and a vertex of the group. */
    private final long spokes;

    /** For each neighbour that is left to search from: its cost in the high half, and its number in the low. */
    private long[] neighbours = new long[16];

    OtherSide(Plan plan, Window window, Tuning tuning) {
        query = plan.queries().get(0);
        lists = window.lists();
        groupVertices = plan.groupVertices();
        distinct = plan.distinctVertex();
        threshold = plan.pattern().grouping().orElseThrow().threshold();
        shortList = tuning.shortList();
        long atGroup = 0;
        boolean applies = tuning.uses(Optimization.GROUPS_FROM_OTHER_SIDE)
                && distinct >= 0
                && threshold > 1
                && plan.queries().size() == 1;
        for (int vertex : plan.groupVertices()) {
            atGroup |= query.incident(vertex);
            applies &= vertex != distinct;
        }
        spokes = applies ? atGroup & query.incident(distinct) : 0;
    }

    /** Whether a vertex of a group has too few edges for the threshold. */
    boolean rulesOut(GroupKey group) {
        for (int i = 0; i < groupVertices.length; i++) {
            if (hasTooFew(groupVertices[i], group.vertex(i))) {
                return true;
            }
        }
        return false;
    }

    private boolean hasTooFew(int vertex, int image) {
        for (long rest = spokes & query.incident(vertex); rest != 0; rest &= rest - 1) {
            if (lists.length(image, query.lane(Bits.first(rest), groupSide(Bits.first(rest)))) < threshold) {
                return true;
            }
        }
        return false;
    }

    private boolean rulesOut(PartialMatch match) {
        for (int vertex : groupVertices) {
            if (match.isBound(vertex) && hasTooFew(vertex, match.image(vertex))) {
                return true;
            }
        }
        return false;
    }

    private int groupSide(int spoke) {
        return query.sideOf(spoke, distinct) ^ 1;
    }

    /** The vertex of the group at a spoke. */
    int groupVertex(int spoke) {
        return query.end(spoke, groupSide(spoke));
    }

    /**
     * Decides where to search from, for a match that has just its first edge mapped.
     *
     * @return the number of {@link #neighbour}s to search from, or {@link #FROM_THE_EDGE}
     */
    int plan(int edge, PartialMatch match) {
        if (rulesOut(match)) {
            return 0;
        }
        if (!Bits.has(spokes, edge)) {
            return FROM_THE_EDGE;
        }
        int own = cost(match.image(distinct), edge);
        int centre = match.image(groupVertex(edge));
        int lane = query.lane(edge, groupSide(edge));
        if (own <= shortList || lists.length(centre, lane) >= own) {
            return FROM_THE_EDGE;
        }
        int count = (int) Math.max(0, collectNeighbours(centre, lane, edge) - (threshold - 1));
        long total = 0;
        for (int i = 0; i < count; i++) {
            total += neighbours[i] >>> Integer.SIZE;
        }
        return total <= own ? count : FROM_THE_EDGE;
    }

    /** Puts the different neighbours in order of their cost, and returns their number. */
    private int collectNeighbours(int vertex, int lane, int edge) {
        int length = lists.length(vertex, lane);
        if (neighbours.length < length) {
            neighbours = new long[Window.arraySize(2L * length)];
        }
        for (int i = 0; i < length; i++) {
            int neighbour = Entries.neighbour(lists.entries()[lists.from(vertex, lane) + i]);
            neighbours[i] = (long) cost(neighbour, edge) << Integer.SIZE | neighbour;
        }
        Arrays.sort(neighbours, 0, length);
        int count = 0;
        for (int i = 0; i < length; i++) {
            if (count == 0 || neighbours[i] != neighbours[count - 1]) {
                neighbours[count++] = neighbours[i];
            }
        }
        return count;
    }

    /** The entries that a search would go through at an image of the distinct vertex, besides those of one edge. */
    private int cost(int image, int besides) {
        int cost = 0;
        for (long rest = Bits.without(query.incident(distinct), besides); rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            cost = Math.max(cost, lists.length(image, query.lane(edge, query.sideOf(edge, distinct))));
        }
        return cost;
    }

    int neighbour(int index) {
        return (int) neighbours[index];
    }
}
