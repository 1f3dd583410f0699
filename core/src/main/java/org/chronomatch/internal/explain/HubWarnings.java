package org.chronomatch.internal.explain;

import java.util.ArrayList;
import java.util.List;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.AntiJoinPlan;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.Placement;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;

/** Where the cost of one arrival grows with the number of edges at a vertex. */
final class HubWarnings {
    private HubWarnings() {}

    static List<String> of(Plan plan, int index) {
        List<String> warnings = new ArrayList<>();
        Query query = plan.queries().get(index);
        addFilters(plan.placed(plan.pattern().conditions(), Placement.IN_SEARCH), List.of(query), warnings);
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            if (query.order().later(edge) != 0) {
                addLookUps(query, edge, warnings);
            }
        }
        List<Query> extended =
                plan.antiJoins(index).stream().map(AntiJoinPlan::query).toList();
        for (Absence absence : plan.pattern().absences()) {
            addFilters(plan.placed(absence.conditions(), Placement.IN_SEARCH), extended, warnings);
        }
        if (plan.pattern().grouping().isPresent() && query.edgeCount() > 1) {
            addAggregates(plan, index, warnings);
        }
        if (plan.pattern().edges().stream().anyMatch(PatternEdge::isOpenEnded)) {
            warnings.add("each length of an open-ended path is searched by itself; an upper bound is faster");
        }
        return warnings;
    }

    private static void addFilters(List<Expression> filters, List<Query> queries, List<String> warnings) {
        for (Expression filter : filters) {
            if (queries.stream().noneMatch(query -> isBesideLookUp(filter, query))) {
                warnings.add(filter + " only filters; an equality or a band between the same edges would be looked up");
            }
        }
    }

    private static boolean isBesideLookUp(Expression filter, Query query) {
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            for (Query.Condition condition : query.conditions(edge)) {
                if (condition.stated().equals(filter) && (query.partners(edge) & condition.edges()) != 0) {
                    return true;
                }
            }
        }
        return false;
    }

    private static void addLookUps(Query query, int edge, List<String> warnings) {
        List<AccessPath> paths = query.accessPaths(edge);
        String name = query.arc(edge).name();
        if (!paths.isEmpty() && paths.stream().allMatch(AccessPath::isOpenOnOneSide)) {
            warnings.add(name + " is bounded on one side only, so a look-up may give most of a hub's edges");
        }
        boolean isDivisor = paths.stream()
                .flatMap(path -> path.joins().stream())
                .map(AccessPath.Join::divisor)
                .anyMatch(divisor -> divisor != null && divisor.slot() == edge);
        if (isDivisor) {
            warnings.add(
                    name
                            + " gives a divisor, and is not looked up while one in the window is negative; multiply by it instead");
        }
    }

    private static void addAggregates(Plan plan, int index, List<String> warnings) {
        List<GroupPlan.Measure> measures = plan.groups().measures();
        for (int i = 0; i < measures.size(); i++) {
            Expression argument = measures.get(i).argument();
            if (argument == null) {
                warnings.add("the matches of a group are counted one by one; a count of an edge or a vertex is faster");
            } else if (plan.expressions(index).measures().get(i).stream()
                    .anyMatch(reading -> !Bits.atMostOne(reading.edges()))) {
                warnings.add(argument
                        + " is kept for each combination of its edges; aggregate each edge by itself if you can");
            }
        }
    }
}
