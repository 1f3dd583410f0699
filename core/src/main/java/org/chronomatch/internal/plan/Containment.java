package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.internal.condition.Term;

/**
 * Finds the one query that can bring a group its first match. Where every match of one query starts with a match of another, as a longer
 * path starts with a shorter one, that other is in the same group, has come earlier, and lasts at least as long.
 */
final class Containment {
    private Containment() {}

    /** The first query that can match, if the matches of all the others start with one of its own; else -1. */
    static int leastQuery(Plan plan, int[] keyVertices) {
        List<Query> queries = plan.queries();
        int[] possible =
                IntStream.range(0, queries.size()).filter(plan::canMatch).toArray();
        boolean dependsOnMore = !plan.pattern().innerPatterns().isEmpty();
        for (int i = 1; i < possible.length; i++) {
            if (dependsOnMore
                    || !startsWith(queries.get(possible[i]), queries.get(possible[0]), keyVertices, plan.roles())) {
                return -1;
            }
        }
        return possible.length == 0 ? -1 : possible[0];
    }

    /** Whether the first edges of any match of a query are a match of another, with the same images of some vertices. */
    private static boolean startsWith(Query whole, Query part, int[] keyVertices, RoleTests roles) {
        boolean starts = part.edgeCount() < whole.edgeCount() && hasSameShape(whole, part, keyVertices);
        for (int edge = 0; starts && edge < part.edgeCount(); edge++) {
            starts = roles.includes(part.kind(edge), roles, whole.kind(edge))
                    && (part.order().later(edge) & ~whole.order().later(edge)) == 0
                    && List.of(whole.lags(edge)).containsAll(List.of(part.lags(edge)))
                    && meaningsOf(whole.conditions(edge)).containsAll(meaningsOf(part.conditions(edge)));
        }
        return starts;
    }

    /** Whether those edges meet in the same way in both, and at each of the vertices in the same way. */
    private static boolean hasSameShape(Query whole, Query part, int[] keyVertices) {
        long edges = part.allEdges();
        boolean same = true;
        for (int side = Query.SOURCE; side <= Query.TARGET; side++) {
            for (int vertex : keyVertices) {
                same &= part.edgesAt(vertex, side) == (whole.edgesAt(vertex, side) & edges);
            }
            for (int end = 0; end < 2 * part.edgeCount(); end++) {
                same &= part.edgesAt(part.end(end / 2, end % 2), side)
                        == (whole.edgesAt(whole.end(end / 2, end % 2), side) & edges);
            }
        }
        return same;
    }

    private static List<List<Object>> meaningsOf(Query.Condition[] conditions) {
        return Stream.of(conditions)
                .map(condition -> meaningOf(condition.term()))
                .toList();
    }

    /** The name of a vertex or a path does not tell which edges it is read from. */
    private static List<Object> meaningOf(Term term) {
        List<Object> parts = new ArrayList<>(List.of(term.signature(), term.slots()));
        term.operands().forEach(operand -> parts.add(meaningOf(operand)));
        return parts;
    }
}
