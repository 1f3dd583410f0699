package org.chronomatch.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.chronomatch.pattern.Expression.Operator;
import org.jspecify.annotations.Nullable;

/**
 * A pattern in braces, which is sought beside each match of a rule: an account's history, or what must be {@linkplain Absence
 * absent}. Immutable.
 *
 * <pre>{@code
 * Subquery earlier = Subquery.of(PatternEdge.of("h", "a", "anyone"))
 *         .where(before("h", "x"))
 *         .within(Span.parse("90 days"));
 * Expression usual = earlier.value(aggregate("avg", property("h", "amount")));
 * }</pre>
 *
 * <p>It shares a vertex with the match, and may read all of the match's names. Its edges differ from the match's and from each
 * other, and its own vertices may be any. To give a value, it needs each of its edges to be before an edge of the match.
 */
public final class Subquery {
    private final List<PatternEdge> edges;
    private final List<Expression> conditions;
    private final @Nullable Span window;
    private final @Nullable Expression aggregate;

    private Subquery(
            List<PatternEdge> edges,
            List<Expression> conditions,
            @Nullable Span window,
            @Nullable Expression aggregate) {
        this.edges = List.copyOf(edges);
        this.conditions = List.copyOf(conditions);
        this.window = window;
        this.aggregate = aggregate;
    }

    /** An inner pattern with no conditions yet, and the window of its rule. */
    public static Subquery of(PatternEdge... edges) {
        if (edges.length == 0) {
            throw new PatternException("a pattern in braces needs an edge, as in NOT EXISTS { (b)-->(a) }");
        }
        return new Subquery(List.of(edges), List.of(), null, null);
    }

    /** This pattern with one more condition, such as a label or an order. */
    public Subquery where(Expression condition) {
        List<Expression> all = new ArrayList<>(conditions);
        all.addAll(condition.conjuncts());
        return new Subquery(edges, all, window, aggregate);
    }

    /** This pattern with a window of its own: each of its edges is less than that from the newest edge of the match. */
    public Subquery within(Span window) {
        return new Subquery(edges, conditions, window.asWindow(), aggregate);
    }

    /** {@code EXISTS}: whether it has a match. */
    public Expression exists() {
        return Expression.of(new Subquery(edges, conditions, window, null));
    }

    /** {@code COUNT}: the number of its matches. */
    public Expression count() {
        return value(Expression.countOfMatches());
    }

    /**
     * {@code VALUE}: an expression in which {@linkplain Expression#aggregate aggregates} range over its matches.
     *
     * @throws PatternException if there is no aggregate in it
     */
    public Expression value(Expression result) {
        if (!result.has(part -> part.operator() == Operator.AGGREGATE)) {
            throw new PatternException(
                    "VALUE gives one value for all inner matches, so it needs an aggregate, as in RETURN max(h.amount)");
        }
        return result.replacing(
                Operator.AGGREGATE, call -> Expression.of(new Subquery(edges, conditions, window, call)));
    }

    Subquery undirected() {
        return new Subquery(
                edges.stream().map(PatternEdge::undirected).toList(),
                conditions.stream().map(Expression::undirected).toList(),
                window,
                aggregate == null ? null : aggregate.undirected());
    }

    /** Its own edges and paths. */
    public List<PatternEdge> edges() {
        return edges;
    }

    /** What must hold of them. None of these is an {@code AND}. */
    public List<Expression> conditions() {
        return conditions;
    }

    /** Empty if it has the window of its rule. */
    public Optional<Span> window() {
        return Optional.ofNullable(window);
    }

    /** In an expression, the one aggregate that it stands for; empty for {@code EXISTS}. */
    public Optional<Expression> aggregate() {
        return Optional.ofNullable(aggregate);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof Subquery that
                && edges.equals(that.edges)
                && conditions.equals(that.conditions)
                && Objects.equals(window, that.window)
                && Objects.equals(aggregate, that.aggregate);
    }

    @Override
    public int hashCode() {
        return Objects.hash(edges, conditions, window, aggregate);
    }

    @Override
    public String toString() {
        String body = ExpressionText.join(", ", edges)
                + (conditions.isEmpty() ? "" : " WHERE " + Expression.allOf(conditions))
                + (window == null ? "" : " WITHIN " + window);
        if (aggregate == null) {
            return "EXISTS { " + body + " }";
        }
        return aggregate.operands().isEmpty()
                ? "COUNT { " + body + " }"
                : "VALUE { " + body + " RETURN " + aggregate + " }";
    }
}
