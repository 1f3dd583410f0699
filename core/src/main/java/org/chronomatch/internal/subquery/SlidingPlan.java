package org.chronomatch.internal.subquery;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.ScalarSubquery;
import org.chronomatch.internal.plan.SubqueryPlan;

/** What a match asks of the one edge of a subquery that {@linkplain ScalarSubquery#slides slides}: a key, and a range of time. */
final class SlidingPlan {
    final Query outer;
    final Query query;
    final int edge;
    final long reach;

    /** The sides of the edge at which it has a vertex of the match. */
    final int[] sides;

    /** The columns of the edge that have to equal values of the match, and those values. */
    final int[] columns;

    final ColumnRef[] partners;

    /** Whether the aggregate reads one of the match's vertices, which it knows by its number in this query. */
    private final boolean namesOuterVertex;

    SlidingPlan(ScalarSubquery subquery) {
        SubqueryPlan plan = subquery.branches().get(0).plan();
        outer = subquery.outer();
        query = plan.query();
        edge = outer.edgeCount();
        reach = plan.reach();
        namesOuterVertex = subquery.branches().get(0).arguments().stream()
                .flatMapToInt(argument -> Arrays.stream(argument.vertices()))
                .anyMatch(vertex -> vertex < outer.vertexCount());
        sides = IntStream.of(Query.SOURCE, Query.TARGET)
                .filter(side -> query.end(edge, side) < outer.vertexCount())
                .toArray();
        Query.Condition[] equalities = query.conditions(edge);
        columns = new int[equalities.length];
        partners = new ColumnRef[equalities.length];
        for (int i = 0; i < equalities.length; i++) {
            columns[i] = equalities[i].cell(edge, true).column();
            partners[i] = equalities[i].cell(edge, false);
        }
    }

    /** Equal for plans that sort the same edges by the same key. */
    Object key() {
        return List.of(query.kind(edge), Arrays.toString(sides), Arrays.toString(columns));
    }

    /** Equal for those of them that select the same range of time for each match, and whose aggregates read the same from an edge. */
    Object range() {
        return List.of(
                outer,
                query.order().earlier(edge),
                query.order().later(edge),
                List.of(query.lags(edge)),
                reach,
                namesOuterVertex ? List.of(query.end(edge, Query.SOURCE), query.end(edge, Query.TARGET)) : List.of());
    }
}
