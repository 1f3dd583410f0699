package org.chronomatch.internal.engine;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.chronomatch.internal.aggregate.Aggregation;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;

/**
 * Finds what the matches that enter at one search add to their groups.
 *
 * <p>Mostly that is little. If an earlier edge, a <em>forerunner</em>, can take the arriving edge's place, then every match
 * whose other edges are older than that one has been seen in all but this edge. So only the matches with something newer are
 * listed, and for the arriving edge itself, the one match that lasts longest. A payment out of a hub then meets only the
 * payments into it since the last few.
 */
final class EntrySearch implements MatchVisitor {
    private static final int[] NO_VERTICES = {};

    private final Plan plan;
    private final Window window;
    private final SearchQueue queue;
    private final FilterSwitch[] filters;
    private final Searcher searcher;
    private final Workspace workspace;
    private final Aggregation aggregation;
    private final ForerunnerScan scan;
    private final Projection anyOneMatch = new AnyOneMatch();
    /** For each query and edge. */
    private final Stand[][] stands;
    /** The newest of the oldest positions of the matches that this search has found. */
    private int best;

    /** Which earlier edges can stand in for one. */
    private enum Stand {
        NONE,
        BETWEEN_SAME_VERTICES,
        TO_ANY_TARGET,
        FROM_ANY_SOURCE
    }

    EntrySearch(Engine.Parts parts, Searcher searcher, Aggregation aggregation) {
        plan = parts.plan();
        window = parts.window();
        queue = parts.queue();
        filters = parts.filters();
        this.searcher = searcher;
        workspace = searcher.workspace;
        this.aggregation = aggregation;
        scan = new ForerunnerScan(plan, window, workspace.tuning());
        stands = new Stand[plan.queries().size()][];
        for (int query = 0; query < stands.length; query++) {
            stands[query] = new Stand[plan.queries().get(query).edgeCount()];
            for (int edge = 0; edge < stands[query].length; edge++) {
                stands[query][edge] =
                        workspace.tuning().uses(Optimization.AGGREGATE_FORERUNNERS) ? standOf(query, edge) : Stand.NONE;
            }
        }
    }

    private Stand standOf(int index, int edge) {
        Query query = plan.queries().get(index);
        List<BoundExpression> keys = plan.readings(index).keys();
        if (query.edgeCount() == 1 || query.tied(edge) != 0 || aggregation.countsMatches()) {
            return Stand.NONE;
        }
        List<BoundExpression> ofOthers = new ArrayList<>(keys);
        for (List<BoundExpression> measure : plan.readings(index).measures().subList(0, aggregation.measureCount())) {
            measure.stream().filter(reading -> !namesOnly(edge, query, reading)).forEach(ofOthers::add);
        }
        if (!keys.stream().allMatch(key -> namesOnly(edge, query, key))
                || ofOthers.stream().anyMatch(reading -> Bits.has(reading.edges(), edge))) {
            return Stand.NONE;
        }
        IntPredicate isFreeLeaf = vertex -> !query.isLoop(edge)
                && Bits.atMostOne(query.incident(vertex))
                && ofOthers.stream().noneMatch(reading -> reading.names(vertex));
        if (isFreeLeaf.test(query.end(edge, Query.TARGET))) {
            return Stand.TO_ANY_TARGET;
        }
        return isFreeLeaf.test(query.end(edge, Query.SOURCE)) ? Stand.FROM_ANY_SOURCE : Stand.BETWEEN_SAME_VERTICES;
    }

    /** Whether a reading names nothing but an edge and its ends. */
    private static boolean namesOnly(int edge, Query query, BoundExpression reading) {
        return Bits.without(reading.edges(), edge) == 0
                && IntStream.of(reading.vertices()).allMatch(vertex -> Bits.has(query.incident(vertex), edge));
    }

    void run(int search) {
        if (!queue.begin(search, workspace)) {
            return;
        }
        int edge = queue.edge(search);
        int forerunner = forerunnerOf(edge);
        if (forerunner <= workspace.ranges().low(0, edge)) {
            list();
            return;
        }
        workspace.statistics().add(Statistic.ENTRIES_AFTER_FORERUNNERS, 1);
        best = workspace.ranges().low(0, edge) - 1;
        Query query = workspace.match().query();
        for (int other = 0; other < query.edgeCount(); other++) {
            // If any edge of a match is that new, so is one that nothing but the arriving edge has to follow.
            if (other != edge
                    && Bits.without(query.order().later(other), edge) == 0
                    && queue.begin(search, workspace)) {
                raiseLow(other, window.rank(forerunner));
                list();
            }
        }
        findLongestLasting(search, query);
    }

    /** Its position; or the start of the range if there is none, or no list is long enough for it to pay. */
    private int forerunnerOf(int edge) {
        PartialMatch match = workspace.match();
        Query query = match.query();
        Stand stand = stands[workspace.queryIndex()][edge];
        int low = workspace.ranges().low(0, edge);
        if (stand == Stand.NONE || (query.edgeCount() == 2 && hasShortList(1 - edge))) {
            return low;
        }
        boolean fromSource = stand == Stand.BETWEEN_SAME_VERTICES
                ? listLength(edge, Query.SOURCE) <= listLength(edge, Query.TARGET)
                : stand == Stand.TO_ANY_TARGET;
        int side = fromSource ? Query.SOURCE : Query.TARGET;
        return scan.oldestNeeded(
                match.image(query.end(edge, side)),
                query.lane(edge, side),
                low,
                match.position(edge),
                stand == Stand.BETWEEN_SAME_VERTICES ? ForerunnerScan.NONE : query.vertexCount() - 1,
                match.image(query.end(edge, side ^ 1)));
    }

    private boolean hasShortList(int edge) {
        int side = Bits.has(workspace.match().boundAt(Query.SOURCE), edge) ? Query.SOURCE : Query.TARGET;
        return listLength(edge, side) <= workspace.tuning().shortList() / 4;
    }

    private int listLength(int edge, int side) {
        Query query = workspace.match().query();
        return window.lists().length(workspace.match().image(query.end(edge, side)), query.lane(edge, side));
    }

    private void raiseLow(int edge, int low) {
        workspace.ranges().setRange(0, edge, low, workspace.ranges().high(0, edge));
    }

    private void list() {
        searcher.backtracker.list(this);
        filters[workspace.queryIndex()].noteDeadEnds(workspace.effort().deadEnds());
    }

    /** Asks for a match that outlasts the best so far, until there is none. Searches take the newest edges first. */
    private void findLongestLasting(int search, Query query) {
        for (int beaten = best - 1; best > beaten && queue.begin(search, workspace); ) {
            beaten = best;
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                raiseLow(edge, best + 1);
            }
            searcher.backtracker.project(anyOneMatch);
        }
    }

    @Override
    public boolean visit(PartialMatch match) {
        int oldest = match.oldestPosition();
        best = Math.max(best, oldest);
        aggregation.add(workspace.queryIndex(), match, window.serial(oldest));
        workspace.effort().step();
        return !workspace.effort().isHalted();
    }

    private final class AnyOneMatch implements Projection {
        @Override
        public int[] vertices() {
            return NO_VERTICES;
        }

        @Override
        public boolean wantsFew() {
            return true;
        }

        @Override
        public boolean wants(PartialMatch match) {
            return true;
        }

        @Override
        public boolean visit(PartialMatch match) {
            return EntrySearch.this.visit(match);
        }
    }
}
