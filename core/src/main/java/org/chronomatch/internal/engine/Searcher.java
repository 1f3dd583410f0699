package org.chronomatch.internal.engine;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.count.BigCount;
import org.chronomatch.internal.count.FactorizedEnumerator;
import org.chronomatch.internal.count.MatchCounter;
import org.chronomatch.internal.filter.Filter;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.path.Course;
import org.chronomatch.internal.path.PathCounter;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.Route;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.search.MatchFilter;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.jspecify.annotations.Nullable;

/** One thread's means of searching. It chooses among them, and keeps each query's filter informed. */
final class Searcher extends SearchOperator implements MatchVisitor {
    final Backtracker backtracker =
            new Backtracker(workspace, plan.testsWholeMatches() ? new MatchFilter(workspace) : null);
    final BigCount count = new BigCount();
    private final MatchCounter counter = new MatchCounter(workspace);
    private final FactorizedEnumerator enumerator = new FactorizedEnumerator(workspace);
    private final FilterSwitch[] filters;

    /** Null if each query has searches of its own. */
    private final @Nullable RouteSearch route;

    private @Nullable Filter filter;
    private long visited;
    private long enough;

    /** A cache line of padding: {@link #visited} changes at every match, and searchers may lie side by side in memory. */
    @SuppressWarnings("unused")
    private long pad0, pad1, pad2, pad3, pad4, pad5, pad6, pad7;

    Searcher(Workspace workspace, FilterSwitch[] filters) {
        super(workspace);
        this.filters = filters;
        Route planned = plan.routeUnder(tuning);
        route = planned == null ? null : new RouteSearch(workspace, planned);
    }

    /** What is known of the paths that a search from the queue is after, for one group or for all; null if it is for one query. */
    @Nullable
    Course courseOf(SearchQueue.Search search, @Nullable GroupKey group) {
        return route == null ? null : route.courseOf(search, group);
    }

    /** The same for the live matches of a group. */
    @Nullable
    Course courseOf(GroupKey group, LiveRange live) {
        return route == null ? null : route.courseOf(group, live);
    }

    /** The first query from one on that may have a match along a course; one past the last if there is none. */
    int nextQuery(@Nullable Course course, int from) {
        if (course == null || from >= plan.queries().size()) {
            return from;
        }
        long queries = requireNonNull(route).corridor.queriesAlong(course) >>> from;
        return queries == 0 ? plan.queries().size() : from + Bits.first(queries);
    }

    /** Begins a search with nothing bound, for edges at positions from {@code low} up to {@code high}, and on a course if there is one. */
    void begin(int query, int low, int high, @Nullable Course course) {
        if (effort.deadEnds() > 0) {
            filters[workspace.queryIndex()].noteDeadEnds(effort.deadEnds(), filter);
        }
        filter = filters[query].filter();
        workspace.begin(
                query, course == null ? filter : requireNonNull(route).corridor.filterFor(query, course), low, high);
    }

    /** Begins a search from the queue, for one of its queries; false if it is sure to find nothing. */
    boolean begin(SearchQueue.Search search, int query, @Nullable Course course) {
        begin(query, search.low, search.high, course);
        effort.report(Profile.Stage.SEED, 1);
        int edge = route == null ? search.edge : route.seedOf(search, query).edge();
        return (route == null || route.fitsSeed(search, query))
                && workspace.seed(edge, search.position, search.reversed)
                && !effort.isHalted();
    }

    /**
     * Adds the matches of a search from the queue, which is for all the queries of a route, to a total for each.
     *
     * @param enough as for {@link #count}
     */
    void countEachLength(SearchQueue.Search search, long enough, BigCount[] totals) {
        RouteSearch paths = requireNonNull(route);
        Course course = paths.courseOf(search, null);
        PathCounter together = null;
        boolean mayCountTogether = enough == 0;
        for (int query = 0; (query = nextQuery(course, query)) <= search.lastQuery; query++) {
            if (mayCountTogether && paths.counter != null && paths.corridor.isKnown()) {
                mayCountTogether = false;
                together = paths.counter.count(course) ? paths.counter : null;
            }
            int hops = plan.queries().get(query).edgeCount();
            if (together != null && hops > 1) {
                totals[query].add(paths.fitsSeed(search, query) ? together.paths(hops) : 0);
            } else if (begin(search, query, course)) {
                count(enough);
                totals[query].add(count);
            }
        }
    }

    /** How many times {@link #count} counts each match of a query. */
    BigInteger repeats(int query) {
        return multiplies(query) ? plan.symmetry(query).size() : BigInteger.ONE;
    }

    private boolean multiplies(int query) {
        return tuning.uses(Optimization.COUNT_WITHOUT_LISTING)
                && !plan.symmetry(query).hasOtherRepeats();
    }

    /**
     * Counts the matches of the search that has been begun into {@link #count}, each {@link #repeats} times.
     *
     * @param enough a number of matches at which it may stop, or 0
     */
    void count(long enough) {
        if (multiplies(workspace.queryIndex())) {
            BigInteger repeats = repeats(workspace.queryIndex());
            boolean fits = enough > 0 && repeats.bitLength() < Long.numberOfLeadingZeros(enough);
            counter.count(fits ? enough * repeats.longValue() : 0, count);
        } else {
            count.set(countByListing(Backtracker.Goal.MATCHES, enough));
        }
    }

    /**
     * Counts the matches of the search, each once. The repeats of a match start from different edges, so only a search with no
     * edge mapped can count them all and divide.
     */
    BigInteger countEachOnce(long enough) {
        BigInteger repeats = repeats(workspace.queryIndex());
        if (match.mapped() != 0 && !repeats.equals(BigInteger.ONE)) {
            return BigInteger.valueOf(countByListing(Backtracker.Goal.MATCHES, enough));
        }
        count(enough);
        return count.toBigInteger().divide(repeats);
    }

    /**
     * Counts the matches of a search from the queue, in all its queries.
     *
     * @param enough as for {@link #count}
     */
    long countByListing(SearchQueue.Search search, Backtracker.Goal goal, long enough) {
        Course course = courseOf(search, null);
        long found = 0;
        for (int query = search.firstQuery;
                (enough == 0 || found < enough) && (query = nextQuery(course, query)) <= search.lastQuery;
                query++) {
            found += begin(search, query, course) ? countByListing(goal, enough) : 0;
        }
        return found;
    }

    long countByListing(Backtracker.Goal goal, long enough) {
        this.enough = enough;
        visited = 0;
        list(goal, this);
        return visited;
    }

    /** Visits every match of the search that has been begun. */
    void list(Backtracker.Goal goal, MatchVisitor visitor) {
        if (enumerator.suits(workspace.queryIndex())) {
            enumerator.list(visitor);
        } else {
            backtracker.list(goal, visitor);
        }
    }

    @Override
    public boolean visit(PartialMatch found) {
        return ++visited != enough;
    }
}
