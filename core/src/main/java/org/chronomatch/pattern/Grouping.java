package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.chronomatch.pattern.Expression.Operator;
import org.jspecify.annotations.Nullable;

/**
 * {@code GROUP BY} and {@code HAVING}: one event for a group of matches that share some keys. Immutable.
 *
 * <p>A group occurs when matches enter it, it is not open, and its condition then holds over its live matches. It expires
 * at the first entry or expiry after which the condition fails, or it has no live match.
 */
public final class Grouping {
    private final List<Expression> keys;
    private final List<String> keyNames;
    private final @Nullable String distinctVertex;
    private final long threshold;
    /** A condition that is no threshold on a count of matches or of vertices. */
    private final @Nullable Expression otherCondition;

    private Grouping(
            List<Expression> keys,
            List<String> keyNames,
            @Nullable String distinctVertex,
            long threshold,
            @Nullable Expression otherCondition) {
        if (keys.isEmpty() || keyNames.size() != keys.size() || new HashSet<>(keyNames).size() < keys.size()) {
            throw new PatternException(
                    "GROUP BY needs one or more vertices or values, each named once, but has " + keys);
        }
        if (threshold < 1) {
            throw new PatternException("HAVING needs a count of at least 1, not " + threshold);
        }
        this.keys = List.copyOf(keys);
        this.keyNames = List.copyOf(keyNames);
        this.distinctVertex = distinctVertex;
        this.threshold = threshold;
        this.otherCondition = otherCondition;
    }

    /** Groups by the given vertices; one live match is enough. */
    public static Grouping by(String... vertices) {
        return byKeys(Stream.of(vertices).map(Expression::vertex).toList());
    }

    /** Groups by {@linkplain Expression#vertex vertices} and values. A match with a missing key is in no group. */
    public static Grouping byKeys(List<Expression> keys) {
        return byKeys(keys, keys.stream().map(Expression::toString).toList());
    }

    /** The same, with a name for each key, under which events show it. */
    public static Grouping byKeys(List<Expression> keys, List<String> names) {
        return new Grouping(keys, names, null, 1, null);
    }

    /** {@code HAVING count(*) >= threshold}. */
    public Grouping havingMatches(long threshold) {
        return new Grouping(keys, keyNames, null, threshold, null);
    }

    /** {@code HAVING count(DISTINCT vertex) >= threshold}. */
    public Grouping havingDistinct(String vertex, long threshold) {
        return new Grouping(keys, keyNames, requireNonNull(vertex), threshold, null);
    }

    /** {@code HAVING}, with any condition on the keys and on {@linkplain Expression#aggregate aggregates}. */
    public Grouping having(Expression condition) {
        long least = leastCount(condition);
        List<Expression> counted =
                least < 1 ? List.of() : condition.operands().get(1).operands();
        if (least < 1 || (!counted.isEmpty() && counted.get(0).operator() != Operator.VERTEX)) {
            return new Grouping(keys, keyNames, null, 1, condition);
        }
        return counted.isEmpty()
                ? havingMatches(least)
                : havingDistinct(counted.get(0).element(), least);
    }

    /** N for a condition that says {@code count(...) >= N}, else 0. */
    private static long leastCount(Expression condition) {
        if (condition.operator() != Operator.AT_MOST && condition.operator() != Operator.LESS) {
            return 0;
        }
        Expression count = condition.operands().get(1);
        if (count.operator() == Operator.AGGREGATE
                && count.name().equals("count")
                && condition.operands().get(0).value() instanceof BigDecimal bound
                && bound.scale() == 0
                && bound.unscaledValue().bitLength() < Long.SIZE - 1) {
            return bound.longValue() + (condition.operator() == Operator.LESS ? 1 : 0);
        }
        return 0;
    }

    /** What the matches of a group share. */
    public List<Expression> keys() {
        return keys;
    }

    /** The names under which events show the keys. By default they are the keys as they are written. */
    public List<String> keyNames() {
        return keyNames;
    }

    Grouping undirected() {
        return byKeys(keys.stream().map(Expression::undirected).toList(), keyNames)
                .having(condition().undirected());
    }

    /** The keys that are vertices. */
    public List<String> vertices() {
        List<String> vertices = new ArrayList<>();
        for (Expression key : keys) {
            if (key.operator() == Operator.VERTEX) {
                vertices.add(key.element());
            }
        }
        return Collections.unmodifiableList(vertices);
    }

    /** What has to hold of a group. */
    public Expression condition() {
        if (otherCondition != null) {
            return otherCondition;
        }
        Expression count = distinctVertex == null
                ? Expression.countOfMatches()
                : Expression.distinctAggregate("count", Expression.vertex(distinctVertex));
        return count.atLeast(Expression.literal(threshold));
    }

    /** Whether {@link #distinctVertex()} and {@link #threshold()} say all of the condition. */
    public boolean isThreshold() {
        return otherCondition == null;
    }

    /** The vertex whose different values are counted; empty if matches are counted, or the condition is no threshold. */
    public Optional<String> distinctVertex() {
        return Optional.ofNullable(distinctVertex);
    }

    /** The count at which a group occurs; 1 if the condition is no threshold. */
    public long threshold() {
        return threshold;
    }

    @Override
    public String toString() {
        return "GROUP BY " + ExpressionText.join(", ", keys) + " HAVING "
                + (otherCondition != null
                        ? otherCondition
                        : condition().operands().get(1) + " >= " + threshold);
    }
}
