package org.chronomatch.pattern;

import java.util.ArrayList;
import java.util.List;

/**
 * The inner pattern of {@code NOT EXISTS}. Immutable.
 *
 * <p>It shares a vertex with its pattern, and may read all of that pattern's names. It rules a match out if it can be
 * mapped so that its edges and the match's are all different and all fit one window. Its own vertices may be any vertex.
 *
 * <p>If each of its edges is before an edge of the match, the match occurs and expires as usual. Otherwise the answer has
 * to wait: the match occurs a window after its oldest edge, and expires a window after that.
 */
public final class Absence {
    private final List<PatternEdge> edges;
    private final List<Expression> conditions;

    private Absence(List<PatternEdge> edges, List<Expression> conditions) {
        this.edges = List.copyOf(edges);
        this.conditions = List.copyOf(conditions);
    }

    /** An inner pattern with no conditions yet. */
    public static Absence of(PatternEdge... edges) {
        if (edges.length == 0) {
            throw new PatternException("NOT EXISTS needs an edge, as in NOT EXISTS { (b)-->(a) }");
        }
        return new Absence(List.of(edges), List.of());
    }

    /** This inner pattern with one more condition, such as a label or an order. */
    public Absence where(Expression condition) {
        List<Expression> all = new ArrayList<>(conditions);
        addParts(condition, all);
        return new Absence(edges, all);
    }

    private static void addParts(Expression condition, List<Expression> parts) {
        if (condition.operator() == Expression.Operator.AND) {
            condition.operands().forEach(operand -> addParts(operand, parts));
        } else {
            parts.add(condition);
        }
    }

    Absence undirected() {
        return new Absence(edges.stream().map(PatternEdge::undirected).toList(), conditions);
    }

    /** Its own edges and paths. */
    public List<PatternEdge> edges() {
        return edges;
    }

    /** What must hold of them. None of these is an {@code AND}. */
    public List<Expression> conditions() {
        return conditions;
    }

    @Override
    public String toString() {
        return "NOT EXISTS { " + ExpressionText.join(", ", edges)
                + (conditions.isEmpty() ? "" : " WHERE " + Expression.allOf(conditions)) + " }";
    }
}
