package org.chronomatch.internal.engine;

import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.path.Corridor;
import org.chronomatch.internal.path.Course;
import org.chronomatch.internal.path.PathCounter;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Route;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.jspecify.annotations.Nullable;

/** One thread's means of searching for all the lengths of a {@link Route} at once. */
final class RouteSearch extends SearchOperator {
    final Corridor corridor;

    /** Null if each length has to be counted by itself. */
    final @Nullable PathCounter counter;

    private final Route route;

    RouteSearch(Workspace workspace, Route route) {
        super(workspace);
        this.route = route;
        corridor = new Corridor(workspace, route);
        boolean counts = tuning.uses(Optimization.COUNT_WITHOUT_LISTING) && tuning.uses(Optimization.PATH_COUNTS);
        counter = counts ? PathCounter.of(corridor.workspace, plan, route, corridor) : null;
    }

    /** The hop of a query that a search from the queue starts from. */
    Route.Hop seedOf(SearchQueue.Search search, int query) {
        return isFromNewest(search) ? route.lastHop(query) : route.hops(query).get(0);
    }

    /** Whether its edge can be that hop. The queue has only made sure that it can in some query. */
    boolean fitsSeed(SearchQueue.Search search, int query) {
        return window.hasRole(search.position, seedOf(search, query).kind(), search.reversed);
    }

    private static boolean isFromNewest(SearchQueue.Search search) {
        return search.position >= search.high;
    }

    /** That of a search from the queue, for one group or for all. */
    Course courseOf(SearchQueue.Search search, @Nullable GroupKey group) {
        int tailSide = seedOf(search, search.lastQuery).tailSide();
        int tail = window.vertexAt(search.position, tailSide, search.reversed);
        int head = window.vertexAt(search.position, tailSide ^ 1, search.reversed);
        return isFromNewest(search)
                ? Course.before(
                        search.position,
                        tail,
                        head,
                        route.isCycle() ? head : imageIn(group, route.origin),
                        search.low,
                        window)
                : Course.after(
                        search.position,
                        tail,
                        head,
                        route.isCycle() ? tail : imageIn(group, route.destination),
                        search.high,
                        window);
    }

    /** That of the live matches of a group; null if its keys have neither end. */
    @Nullable
    Course courseOf(GroupKey group, LiveRange live) {
        int from = imageIn(group, route.origin);
        int to = imageIn(group, route.destination);
        return from == Course.ANY && to == Course.ANY
                ? null
                : Course.between(from, to, live.low(), live.high(), window);
    }

    private int imageIn(@Nullable GroupKey group, int vertex) {
        for (int key = 0; group != null && key < plan.keyVertices().length; key++) {
            if (plan.keyVertices()[key] == vertex) {
                return group.vertex(key);
            }
        }
        return Course.ANY;
    }
}
