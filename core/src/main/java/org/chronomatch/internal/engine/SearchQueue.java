package org.chronomatch.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntFunction;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Route;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.window.SequenceMatches;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * The searches that are waiting, in the order of their events. Each starts from one role of an arriving or expiring
 * edge. An arriving edge is the newest of its matches, so it can only play a query edge that nothing has to follow; an
 * expiring edge, only one that nothing has to precede. No match is found twice, and no search depends on another.
 */
final class SearchQueue {
    /** One search, for matches whose other edges lie from {@code low} up to {@code high}. The objects are reused. */
    static final class Search {
        /** It is for one query, or for all those of a {@link Route}. */
        int firstQuery;

        int lastQuery;

        /** The query edge that it starts from, if it is for one query. */
        int edge;

        int position;
        boolean reversed;
        int low;
        int high;

        /** Whether its matches occur; else they expire. */
        boolean occurs;

        // What the threads have found out.
        final BigCount count = new BigCount();
        boolean isPending;
        boolean gaveUp;
    }

    private final Window window;
    private final Statistics statistics;
    private final List<Start> newestEdges = new ArrayList<>();
    private final List<Start> oldestEdges = new ArrayList<>();
    private final List<Search> searches = new ArrayList<>();
    private int size;

    /** @param route null unless each search is to be for all its lengths */
    SearchQueue(Plan plan, @Nullable Route route, Window window, Statistics statistics) {
        this.window = window;
        this.statistics = statistics;
        if (route != null) {
            newestEdges.add(new RouteEnd(route, route::lastHop));
            oldestEdges.add(new RouteEnd(route, query -> route.hops(query).get(0)));
            return;
        }
        for (int index = 0; index < plan.queries().size(); index++) {
            Query query = plan.queries().get(index);
            for (long rest = query.order().maximal(); rest != 0; rest &= rest - 1) {
                newestEdges.add(new QueryEdge(index, query, Bits.first(rest)));
            }
            for (long rest = query.order().minimal(); rest != 0; rest &= rest - 1) {
                oldestEdges.add(new QueryEdge(index, query, Bits.first(rest)));
            }
        }
    }

    void addArrival(int position, int liveStart) {
        add(newestEdges, position, liveStart, position, true);
    }

    /** Adds the searches for the matches that the edges in a range have ended, and that have waited since. */
    void addFromNewest(int from, int to, int liveStart, long length) {
        for (int position = from; position < to; position++) {
            addArrival(position, window.firstAtLeast(liveStart, position, window.time(position), 1 - length));
        }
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

    private void add(List<Start> starts, int position, int low, int high, boolean occurs) {
        for (int i = 0; i < starts.size(); i++) {
            Start start = starts.get(i);
            if (start.fits(position, false)) {
                push(start, position, false, low, high, occurs);
            }
            if (start.fits(position, true)) {
                push(start, position, true, low, high, occurs);
            }
        }
    }

    private void push(Start start, int position, boolean reversed, int low, int high, boolean occurs) {
        if (size == searches.size()) {
            searches.add(new Search());
        }
        Search search = searches.get(size++);
        search.firstQuery = start.firstQuery;
        search.lastQuery = start.lastQuery;
        search.edge = start.edge;
        search.position = position;
        search.reversed = reversed;
        search.low = low;
        search.high = high;
        search.occurs = occurs;
        search.count.set(0);
        search.isPending = true;
        statistics.add(Statistic.SEARCHES, 1);
    }

    /** Where searches start. */
    private abstract static class Start {
        int firstQuery;
        int lastQuery;
        int edge;

        /** Whether a data edge is worth a search from here. */
        abstract boolean fits(int position, boolean reversed);
    }

    /** The first or the last hop of a route, whatever its length. */
    private final class RouteEnd extends Start {
        private long kinds;

        RouteEnd(Route route, IntFunction<Route.Hop> hopOfQuery) {
            for (long rest = route.possibleQueries(); rest != 0; rest &= rest - 1) {
                lastQuery = Bits.first(rest);
                kinds |= 1L << hopOfQuery.apply(lastQuery).kind();
            }
        }

        @Override
        boolean fits(int position, boolean reversed) {
            return window.hasAnyRole(position, kinds, reversed);
        }
    }

    /** One edge of one query. */
    private final class QueryEdge extends Start {
        private final int kind;

        /** The lanes of the other edges at each of its ends, each as twice the lane plus the side of that end. */
        private final int[] neededLanes;

        QueryEdge(int index, Query query, int edge) {
            firstQuery = index;
            lastQuery = index;
            this.edge = edge;
            kind = query.kind(edge);
            int[] lanes = new int[2 * query.edgeCount()];
            int count = 0;
            for (int side = Query.SOURCE; side <= Query.TARGET && window.sequences() == null; side++) {
                int vertex = query.end(edge, side);
                for (long rest = Bits.without(query.incident(vertex), edge); rest != 0; rest &= rest - 1) {
                    lanes[count++] = 2 * query.lane(Bits.first(rest), query.sideOf(Bits.first(rest), vertex)) + side;
                }
            }
            neededLanes = Arrays.copyOf(lanes, count);
        }

        /** In a sparse stream most edges lack a neighbour that a match needs, and are not worth setting up a search. */
        @Override
        boolean fits(int position, boolean reversed) {
            if (!window.hasRole(position, kind, reversed)) {
                return false;
            }
            for (int needed : neededLanes) {
                if (window.lists().length(window.vertexAt(position, needed & 1, reversed), needed >> 1) == 0) {
                    return false;
                }
            }
            SequenceMatches sequences = window.sequences();
            return sequences == null || sequences.find(edge, window.slot(position), reversed) != null;
        }
    }

    int size() {
        return size;
    }

    void clear() {
        size = 0;
    }

    Search get(int index) {
        return searches.get(index);
    }
}
