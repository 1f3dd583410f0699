package org.chronomatch.internal.engine;

import java.util.stream.IntStream;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.search.Ranges;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;

/**
 * Spares a group the matches that an arriving edge only repeats. If the edge leads to a leaf of which nothing is asked, an
 * earlier edge from the same vertex, a <em>forerunner</em>, can take its place in any match that it is late enough for. That
 * match is of the same group and has the same distinct vertex, so the arrival adds nothing there. A payment out of a hub then
 * meets only the payments into it since the last few.
 */
final class Forerunners {
    private static final int NO_LEAF = -1;

    private final Window window;
    private final ForerunnerScan scan;

    /** For each query and edge: the side at which it has such a leaf. */
    private final int[][] leafSides;

    Forerunners(Plan plan, Window window, Tuning tuning) {
        this.window = window;
        scan = new ForerunnerScan(plan, window, tuning);
        boolean countsMatches = plan.distinctVertex() < 0
                && plan.pattern().grouping().orElseThrow().threshold() > 1;
        leafSides = new int[plan.queries().size()][];
        for (int index = 0; index < leafSides.length; index++) {
            Query query = plan.queries().get(index);
            leafSides[index] = new int[query.edgeCount()];
            for (int edge = 0; edge < query.edgeCount(); edge++) {
                leafSides[index][edge] =
                        tuning.uses(Optimization.FORERUNNERS) && !countsMatches ? leafSide(plan, query, edge) : NO_LEAF;
            }
        }
    }

    private static int leafSide(Plan plan, Query query, int edge) {
        if (query.tied(edge) != 0
                || query.isLoop(edge)
                || Long.bitCount(query.order().justEarlier(edge)) != 1) {
            return NO_LEAF;
        }
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            int vertex = query.end(edge, side);
            if (Bits.atMostOne(query.incident(vertex))
                    && vertex != plan.distinctVertex()
                    && IntStream.of(plan.groupVertices()).noneMatch(own -> own == vertex)) {
                return side;
            }
        }
        return NO_LEAF;
    }

    /** Narrows a search that has just its first edge mapped to the matches for which that edge has no forerunner. */
    void narrow(Workspace workspace, int edge) {
        int side = leafSides[workspace.queryIndex()][edge];
        if (side == NO_LEAF) {
            return;
        }
        Query query = workspace.match().query();
        Ranges ranges = workspace.ranges();
        int earlier = Bits.first(query.order().justEarlier(edge));
        int low = ranges.low(0, earlier);
        int high = ranges.high(0, earlier);
        int oldest = scan.oldestNeeded(
                workspace.match().image(query.end(edge, side ^ 1)),
                query.lane(edge, side ^ 1),
                low,
                high,
                query.vertexCount() - 1,
                ForerunnerScan.NONE);
        if (oldest > low) {
            ranges.setRange(0, earlier, window.rank(oldest), high);
            workspace.statistics().add(Statistic.SEARCHES_AFTER_FORERUNNERS, 1);
        }
    }
}
