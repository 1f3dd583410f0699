package org.chronomatch.internal.condition;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;
import org.chronomatch.value.NumberValue;
import org.jspecify.annotations.Nullable;

/**
 * A sum of <em>atoms</em> with constant factors, and a constant. An atom is any value that is no such sum itself. Immutable.
 *
 * @param denominator what the sum is divided by, which is above 0. So no factor is ever rounded
 * @param divisor an atom by which the condition has been multiplied, so that the form holds only where that is not negative
 */
public record LinearForm(
        Map<Expression, BigDecimal> factors,
        BigDecimal constant,
        BigDecimal denominator,
        @Nullable Expression divisor) {
    /** Each {@code abs} doubles the forms, so a condition with many gives up on some. */
    private static final int MAX_FORMS = 8;

    /**
     * What a comparison says of numbers: each of some forms is at least 0. {@code abs(x.amount - y.amount) <= 5} gives two.
     *
     * @param strict whether they are above 0
     * @param complete whether the comparison says no more than that
     */
    public record Bounds(List<LinearForm> forms, boolean strict, boolean complete) {}

    /** There are no forms if the condition is no comparison. */
    public static Bounds impliedBy(Expression condition, TimeScale scale) {
        boolean negated = condition.operator() == Operator.NOT;
        Expression comparison = negated ? condition.operands().get(0) : condition;
        Operator operator = isEquality(comparison) ? Operator.EQUAL : comparison.operator();
        if (operator != Operator.LESS && operator != Operator.AT_MOST && (negated || operator != Operator.EQUAL)) {
            return new Bounds(List.of(), false, false);
        }
        Expression smaller = comparison.operands().get(negated ? 1 : 0);
        Expression larger = comparison.operands().get(negated ? 0 : 1);
        Reader reader = new Reader(scale);
        List<LinearForm> forms = new ArrayList<>(reader.excess(larger, smaller));
        if (operator == Operator.EQUAL) {
            forms.addAll(reader.excess(smaller, larger));
        }
        return new Bounds(forms, operator == (negated ? Operator.AT_MOST : Operator.LESS), forms.size() < MAX_FORMS);
    }

    /** Whether a condition equates two values, if neither is a list. */
    public static boolean isEquality(Expression condition) {
        return (condition.operator() == Operator.EQUAL || condition.operator() == Operator.IN)
                && condition.operands().size() == 2;
    }

    private static LinearForm of(Map<Expression, BigDecimal> factors, BigDecimal constant) {
        return new LinearForm(factors, constant, BigDecimal.ONE, null);
    }

    private LinearForm times(BigDecimal factor, BigDecimal under) {
        Map<Expression, BigDecimal> scaled = new LinkedHashMap<>(factors);
        scaled.replaceAll((atom, own) -> own.multiply(factor));
        return new LinearForm(scaled, constant.multiply(factor), denominator.multiply(under), divisor);
    }

    private LinearForm plus(LinearForm other) {
        LinearForm left = times(other.denominator, other.denominator);
        LinearForm right = other.times(denominator, denominator);
        right.factors.forEach((atom, factor) -> left.factors.merge(atom, factor, BigDecimal::add));
        return new LinearForm(left.factors, left.constant.add(right.constant), left.denominator, other.divisor);
    }

    /** Takes expressions apart. */
    private record Reader(TimeScale scale) {
        /** Forms that are at least 0 where one value is at least another. */
        List<LinearForm> excess(Expression larger, Expression smaller) {
            BigDecimal lower = constantOf(smaller);
            BigDecimal upper = constantOf(larger);
            if (lower != null && isRatio(larger)) {
                return multipliedOut(larger, lower, 1);
            }
            return upper != null && isRatio(smaller)
                    ? multipliedOut(smaller, upper, -1)
                    : sums(formsOf(larger, 1), formsOf(smaller, -1));
        }

        private static boolean isRatio(Expression value) {
            return value.operator() == Operator.DIVIDED_BY
                    && value.elements().size() > 1
                    && !value.operands().get(1).elements().isEmpty();
        }

        /** For a ratio such as {@code y.amount / x.amount}: its excess over a bound, times a sign and its divisor. */
        private List<LinearForm> multipliedOut(Expression ratio, BigDecimal bound, int sign) {
            Expression divisor = ratio.operands().get(1);
            LinearForm scaledBound = new LinearForm(
                    Map.of(divisor, sign > 0 ? bound.negate() : bound), BigDecimal.ZERO, BigDecimal.ONE, divisor);
            return sums(formsOf(ratio.operands().get(0), sign), List.of(scaledBound));
        }

        /** Forms whose least is a value, or its negation. */
        private List<LinearForm> formsOf(Expression value, int sign) {
            List<Expression> operands = value.operands();
            BigDecimal constant = constantOf(value);
            BigDecimal first = operands.size() == 2 ? constantOf(operands.get(0)) : null;
            BigDecimal second = operands.size() == 2 ? constantOf(operands.get(1)) : null;
            Operator operator = value.operator();
            if (constant != null) {
                return List.of(of(Map.of(), sign > 0 ? constant : constant.negate()));
            } else if (operator == Operator.PLUS || operator == Operator.MINUS) {
                return sums(
                        formsOf(operands.get(0), sign),
                        formsOf(operands.get(1), operator == Operator.PLUS ? sign : -sign));
            } else if (operator == Operator.TIMES && first != null) {
                return scaled(formsOf(operands.get(1), sign * first.signum()), first.abs(), BigDecimal.ONE);
            } else if (operator == Operator.TIMES && second != null) {
                return scaled(formsOf(operands.get(0), sign * second.signum()), second.abs(), BigDecimal.ONE);
            } else if (operator == Operator.DIVIDED_BY && second != null && second.signum() != 0) {
                return scaled(formsOf(operands.get(0), sign * second.signum()), BigDecimal.ONE, second.abs());
            } else if (operator == Operator.CALL
                    && value.name().equals("abs")
                    && sign < 0
                    && value.elements().size() > 1) {
                return Stream.of(1, -1)
                        .flatMap(side -> formsOf(operands.get(0), side).stream())
                        .limit(MAX_FORMS)
                        .toList();
            }
            return List.of(of(Map.of(value, BigDecimal.valueOf(sign)), BigDecimal.ZERO));
        }

        private @Nullable BigDecimal constantOf(Expression value) {
            Object constant = value.value() instanceof Span span ? span.toUnits(scale) : value.value();
            return constant instanceof BigDecimal number
                            && NumberValue.of(number).isBounded()
                    ? number
                    : null;
        }

        private static List<LinearForm> scaled(List<LinearForm> forms, BigDecimal factor, BigDecimal under) {
            List<LinearForm> scaled = new ArrayList<>();
            for (LinearForm form : forms) {
                scaled.add(form.times(factor, under));
            }
            return scaled;
        }

        private static List<LinearForm> sums(List<LinearForm> lefts, List<LinearForm> rights) {
            List<LinearForm> sums = new ArrayList<>();
            for (LinearForm left : lefts) {
                for (LinearForm right : rights) {
                    sums.add(left.plus(right));
                }
            }
            return sums.subList(0, Math.min(MAX_FORMS, sums.size()));
        }
    }
}
