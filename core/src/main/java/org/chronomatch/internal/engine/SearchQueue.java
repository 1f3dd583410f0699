package org.chronomatch.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;

/**
 * The searches that are waiting, in the order of their events. Each starts from one role of an arriving or expiring
 * edge. An arriving edge is the newest of its matches, so it can only play a query edge that nothing has to follow; an
 * expiring edge, only one that nothing has to precede. No match is found twice, and no search depends on another.
 */
final class SearchQueue {
    private static final int QUERY = 0;
    private static final int EDGE = 1;
    private static final int POSITION = 2;
    private static final int REVERSED = 3;
    private static final int LOW = 4;
    private static final int HIGH = 5;
    private static final int OCCURS = 6;
    private static final int FIELDS = 7;

    private final Window window;
    private final FilterSwitch[] filters;
    private final Statistics statistics;

    private final Start[] newestEdges;
    private final Start[] oldestEdges;
    private int[] searches = new int[16 * FIELDS];
    private int size;

    SearchQueue(Plan plan, Window window, FilterSwitch[] filters, Statistics statistics) {
        this.window = window;
        this.filters = filters;
        this.statistics = statistics;
        newestEdges = extremeEdges(plan, true);
        oldestEdges = extremeEdges(plan, false);
    }

    private Start[] extremeEdges(Plan plan, boolean newest) {
        List<Start> starts = new ArrayList<>();
        for (int index = 0; index < plan.queries().size(); index++) {
            Query query = plan.queries().get(index);
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                if (Bits.has(newest ? query.order().maximal() : query.order().minimal(), edge)) {
                    starts.add(new Start(index, query, edge));
                }
            }
        }
        return starts.toArray(new Start[0]);
    }

    void addArrival(int position, int liveStart) {
        add(newestEdges, position, liveStart, position, true);
    }

    /**
     * Adds the searches for the matches that begin with the edges in a range.
     *
     * @param occurs whether those are being decided, and not expiring
     */
    void addFromOldest(int from, int to, int high, boolean occurs) {
        for (int position = from; position < to; position++) {
            add(oldestEdges, position, position + 1, high, occurs);
        }
    }

    private void add(Start[] starts, int position, int low, int high, boolean occurs) {
        for (Start start : starts) {
            if (start.fits(position, false)) {
                push(start, position, false, low, high, occurs);
            }
            if (start.fits(position, true)) {
                push(start, position, true, low, high, occurs);
            }
        }
    }

    private void push(Start start, int position, boolean reversed, int low, int high, boolean occurs) {
        if (size * FIELDS == searches.length) {
            searches = Arrays.copyOf(searches, Window.arraySize(2L * searches.length));
        }
        int search = size++ * FIELDS;
        searches[search + QUERY] = start.query;
        searches[search + EDGE] = start.edge;
        searches[search + POSITION] = position;
        searches[search + REVERSED] = reversed ? 1 : 0;
        searches[search + LOW] = low;
        searches[search + HIGH] = high;
        searches[search + OCCURS] = occurs ? 1 : 0;
        statistics.add(Statistic.SEARCHES, 1);
    }

    /** A query edge from which searches start. */
    private final class Start {
        final int query;
        final int edge;
        private final int kind;

        /** The lanes of the other edges at each of its ends, each as twice the lane plus the side of that end. */
        private final int[] neededLanes;

        Start(int index, Query query, int edge) {
            this.query = index;
            this.edge = edge;
            kind = query.kind(edge);
            int[] lanes = new int[2 * query.edgeCount()];
            int count = 0;
            for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
                int vertex = query.end(edge, side);
                for (long rest = Bits.without(query.incident(vertex), edge); rest != 0; rest &= rest - 1) {
                    lanes[count++] = 2 * query.lane(Bits.first(rest), query.sideOf(Bits.first(rest), vertex)) + side;
                }
            }
            neededLanes = Arrays.copyOf(lanes, count);
        }

        /** In a sparse stream most edges lack a neighbour that a match needs, and are not worth setting up a search. */
        boolean fits(int position, boolean reversed) {
            if (!window.hasRole(position, kind, reversed)) {
                return false;
            }
            for (int needed : neededLanes) {
                int vertex = window.vertexAt(position, needed & 1, reversed);
                if (window.lists().from(vertex, needed >> 1) == window.lists().to(vertex, needed >> 1)) {
                    return false;
                }
            }
            return true;
        }
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    int query(int search) {
        return searches[search * FIELDS + QUERY];
    }

    int edge(int search) {
        return searches[search * FIELDS + EDGE];
    }

    /** Whether the matches of a search occur; else they expire. */
    boolean occurs(int search) {
        return searches[search * FIELDS + OCCURS] == 1;
    }

    /** Begins a search in a workspace; false if the filter says that it would find nothing. */
    boolean begin(int search, Workspace workspace) {
        int at = search * FIELDS;
        workspace.begin(query(search), filters[query(search)].filter(), searches[at + LOW], searches[at + HIGH]);
        workspace.effort().report(Profile.Stage.SEED, 1);
        return workspace.seed(edge(search), searches[at + POSITION], searches[at + REVERSED] == 1);
    }
}
