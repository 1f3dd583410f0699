package org.chronomatch.pattern;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.chronomatch.internal.function.FunctionEntry;
import org.chronomatch.internal.function.Functions;
import org.jspecify.annotations.Nullable;

/**
 * A condition on a match, or a value within one. Immutable, and a tree that the planner can look into.
 *
 * <pre>{@code
 * property("y", "amount").atLeast(literal(0.9).times(property("x", "amount")))
 * }</pre>
 *
 * <p>Numbers are exact decimals. A missing value makes a comparison unknown, as in SQL, and a match needs its conditions
 * to be true. Every edge has the properties {@code id}, {@code time}, {@code source} and {@code target}, and every
 * vertex has {@code id}.
 */
public final class Expression {
    private static final int MAX_DEPTH = 500;

    /** What an expression does. Later versions may add to these. */
    public enum Operator {
        /** A constant: {@link #value()}. */
        LITERAL,
        /** The property {@link #name()} of {@link #element()}. */
        PROPERTY,
        /** Whether {@link #element()} has the label {@link #name()}. */
        HAS_LABEL,
        /** Whether {@link #element()} has no label. */
        UNLABELLED,
        /** Whether the edge {@link #element()} is before the edge {@link #name()}. */
        BEFORE,
        /** {@code =}. */
        EQUAL,
        /** {@code <}. */
        LESS,
        /** {@code <=}. */
        AT_MOST,
        /** {@code +}. */
        PLUS,
        /** {@code -}. */
        MINUS,
        /** {@code *}. */
        TIMES,
        /** {@code /}, to 34 digits; unknown for a divisor of zero. */
        DIVIDED_BY,
        /** Whether all operands hold. */
        AND,
        /** Whether any operand holds. */
        OR,
        /** The opposite of its operand. */
        NOT,
        /** Whether the first operand equals one of the others. */
        IN,
        /** Whether the first operand's text starts with the second's. */
        STARTS_WITH,
        /** Whether the first operand's text ends with the second's. */
        ENDS_WITH,
        /** Whether the first operand's text contains the second's. */
        CONTAINS,
        /** Whether the operand is missing. */
        IS_NULL,
        /** Whether the operand's text passes the {@code Predicate<String>} in {@link #value()}. */
        SATISFIES,
        /** The function {@link #name()} of the operands. */
        CALL
    }

    private final Operator operator;
    private final List<Expression> operands;
    private final String element;
    private final String name;
    private final @Nullable Object value;
    private final int depth;

    private Expression(
            Operator operator, List<Expression> operands, String element, String name, @Nullable Object value) {
        this.operator = operator;
        this.operands = List.copyOf(operands);
        this.element = element;
        this.name = name;
        this.value = value;
        int deepest = 0;
        for (Expression operand : operands) {
            deepest = Math.max(deepest, operand.depth);
        }
        depth = deepest + 1;
        if (depth > MAX_DEPTH) {
            throw new PatternException("a condition has a nesting of more than " + MAX_DEPTH + " operators; split it");
        }
    }

    private static Expression of(Operator operator, List<Expression> operands) {
        return new Expression(operator, operands, "", "", null);
    }

    /** A constant: a {@link Number}, a {@link String}, a {@link Boolean}, a {@link Span}, or null for a missing value. */
    public static Expression literal(@Nullable Object value) {
        Object constant = value instanceof Number number ? new BigDecimal(number.toString()) : value;
        if (!(value == null
                || value instanceof Number
                || value instanceof String
                || value instanceof Boolean
                || value instanceof Span)) {
            throw new PatternException("a literal is a Number, a String, a Boolean or a Span, not " + value.getClass());
        }
        return new Expression(Operator.LITERAL, List.of(), "", "", constant);
    }

    /** A property of a vertex or an edge. Its name may be in any letter case. */
    public static Expression property(String element, String name) {
        return new Expression(Operator.PROPERTY, List.of(), element, name.toLowerCase(Locale.ROOT), null);
    }

    /** Whether a vertex or an edge has a label. */
    public static Expression hasLabel(String element, String label) {
        return new Expression(Operator.HAS_LABEL, List.of(), element, label, null);
    }

    /** Whether a vertex or an edge has no label at all. */
    public static Expression unlabelled(String element) {
        return new Expression(Operator.UNLABELLED, List.of(), element, "", null);
    }

    /** Whether one edge is before another; for paths, whether all of the first is before all of the second. */
    public static Expression before(String earlier, String later) {
        return new Expression(Operator.BEFORE, List.of(), earlier, later, null);
    }

    /** Whether all the conditions hold. */
    public static Expression allOf(List<Expression> conditions) {
        return conditions.size() == 1 ? conditions.get(0) : of(Operator.AND, conditions);
    }

    /** Whether any of the conditions holds. */
    public static Expression anyOf(List<Expression> conditions) {
        return conditions.size() == 1 ? conditions.get(0) : of(Operator.OR, conditions);
    }

    /**
     * A call of one of the language's functions, such as {@code abs}.
     *
     * @throws PatternException if there is no such function, or it does not take these arguments
     */
    public static Expression call(String function, List<Expression> arguments) {
        try {
            FunctionEntry entry = Functions.called(function, arguments.size());
            for (int i = 0; i < arguments.size(); i++) {
                Expression argument = arguments.get(i);
                entry.parameters().get(i).check(argument.operator == Operator.LITERAL ? argument.value : null);
            }
            return new Expression(Operator.CALL, arguments, "", entry.name(), null);
        } catch (IllegalArgumentException e) {
            throw new PatternException(String.valueOf(e.getMessage()));
        }
    }

    /** {@code NOT this}. */
    public Expression not() {
        return of(Operator.NOT, List.of(this));
    }

    /** {@code this = other}. */
    public Expression equalTo(Expression other) {
        return of(Operator.EQUAL, List.of(this, other));
    }

    /** {@code this < other}. */
    public Expression lessThan(Expression other) {
        return of(Operator.LESS, List.of(this, other));
    }

    /** {@code this <= other}. */
    public Expression atMost(Expression other) {
        return of(Operator.AT_MOST, List.of(this, other));
    }

    /** {@code this > other}. */
    public Expression greaterThan(Expression other) {
        return other.lessThan(this);
    }

    /** {@code this >= other}. */
    public Expression atLeast(Expression other) {
        return other.atMost(this);
    }

    /** {@code this + other}. */
    public Expression plus(Expression other) {
        return of(Operator.PLUS, List.of(this, other));
    }

    /** {@code this - other}. */
    public Expression minus(Expression other) {
        return of(Operator.MINUS, List.of(this, other));
    }

    /** {@code this * other}. */
    public Expression times(Expression other) {
        return of(Operator.TIMES, List.of(this, other));
    }

    /** {@code this / other}. */
    public Expression dividedBy(Expression other) {
        return of(Operator.DIVIDED_BY, List.of(this, other));
    }

    /** {@code this IN [choices]}. A choice that is a list stands for its elements. */
    public Expression in(List<Expression> choices) {
        List<Expression> all = new ArrayList<>(choices);
        all.add(0, this);
        return of(Operator.IN, all);
    }

    /** {@code this STARTS WITH prefix}. */
    public Expression startsWith(Expression prefix) {
        return of(Operator.STARTS_WITH, List.of(this, prefix));
    }

    /** {@code this ENDS WITH suffix}. */
    public Expression endsWith(Expression suffix) {
        return of(Operator.ENDS_WITH, List.of(this, suffix));
    }

    /** {@code this CONTAINS part}. */
    public Expression contains(Expression part) {
        return of(Operator.CONTAINS, List.of(this, part));
    }

    /** {@code this IS NULL}. */
    public Expression isNull() {
        return of(Operator.IS_NULL, List.of(this));
    }

    /** {@code cidr(this, block)}: whether this is an IPv4 or IPv6 address in a block such as {@code 10.0.0.0/8}. */
    public Expression inCidr(String block) {
        return call("cidr", List.of(this, literal(block)));
    }

    /**
     * Whether this value's text passes a test of your own.
     *
     * @param description shown in explanations; tests with the same description are taken to be the same test
     * @param test must always give the same answer, and may be called from several threads
     */
    public Expression satisfies(String description, Predicate<String> test) {
        return new Expression(Operator.SATISFIES, List.of(this), "", description, test);
    }

    /** What this expression does. */
    public Operator operator() {
        return operator;
    }

    /** What it does it to. */
    public List<Expression> operands() {
        return operands;
    }

    /** The vertex or edge that it reads, or the empty string. */
    public String element() {
        return element;
    }

    /** The property, label, later edge, function or description that goes with the operator, or the empty string. */
    public String name() {
        return name;
    }

    /** The constant or the test that goes with the operator. */
    public @Nullable Object value() {
        return value;
    }

    /** The names of the vertices and edges that this expression reads, in order of appearance. */
    public Set<String> elements() {
        Set<String> elements = new LinkedHashSet<>();
        collectElements(elements);
        return elements;
    }

    private void collectElements(Set<String> elements) {
        if (!element.isEmpty()) {
            elements.add(element);
        }
        if (operator == Operator.BEFORE) {
            elements.add(name);
        }
        for (Expression operand : operands) {
            operand.collectElements(elements);
        }
    }

    @Override
    public String toString() {
        return switch (operator) {
            case LITERAL -> value instanceof String text ? "'" + text + "'" : String.valueOf(value);
            case PROPERTY -> element + "." + name;
            case HAS_LABEL -> element + ":" + name;
            case UNLABELLED -> element + " HAS NO LABEL";
            case BEFORE -> element + " BEFORE " + name;
            case EQUAL -> join(" = ", 0);
            case LESS -> join(" < ", 0);
            case AT_MOST -> join(" <= ", 0);
            case PLUS -> join(" + ", 0);
            case MINUS -> join(" - ", 0);
            case TIMES -> join(" * ", 0);
            case DIVIDED_BY -> join(" / ", 0);
            case AND -> join(" AND ", 0);
            case OR -> join(" OR ", 0);
            case STARTS_WITH -> join(" STARTS WITH ", 0);
            case ENDS_WITH -> join(" ENDS WITH ", 0);
            case CONTAINS -> join(" CONTAINS ", 0);
            case NOT -> "NOT " + operand(0);
            case IN -> operand(0) + " IN [" + join(", ", 1) + "]";
            case IS_NULL -> operand(0) + " IS NULL";
            case SATISFIES -> operand(0) + " " + name;
            case CALL ->
                name + "(" + operands.stream().map(Expression::toString).collect(Collectors.joining(", ")) + ")";
        };
    }

    private String join(String separator, int first) {
        StringJoiner text = new StringJoiner(separator);
        for (int i = first; i < operands.size(); i++) {
            text.add(operand(i));
        }
        return text.toString();
    }

    private String operand(int index) {
        Expression operand = operands.get(index);
        return operand.operands.isEmpty() || operand.operator == Operator.CALL
                ? operand.toString()
                : "(" + operand + ")";
    }
}
