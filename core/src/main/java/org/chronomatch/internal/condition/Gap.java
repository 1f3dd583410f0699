package org.chronomatch.internal.condition;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;
import org.chronomatch.value.NumberValue;
import org.jspecify.annotations.Nullable;

/**
 * A condition of the form {@code time(to) - time(from) >= atLeast}, in ticks, which a search turns into a range of the
 * window. An upper bound is the same with the edges swapped and the bound negated.
 */
public record Gap(String from, String to, BigInteger atLeast) {
    /** The gaps that together say the same as a condition; none if it is not a comparison of two edges' times. */
    public static List<Gap> in(Expression condition, Set<String> edges, TimeScale scale) {
        Operator operator = condition.operator();
        if (operator != Operator.LESS && operator != Operator.AT_MOST && operator != Operator.EQUAL) {
            return List.of();
        }
        Expression smaller = condition.operands().get(0);
        if (operator != Operator.EQUAL
                && smaller.operator() == Operator.CALL
                && smaller.name().equals("abs")) {
            return onBothSides(condition, edges, scale);
        }
        Sum sum = new Sum(edges, scale);
        if (!sum.add(condition.operands().get(1), 1)
                || !sum.add(condition.operands().get(0), -1)) {
            return List.of();
        }
        String from = sum.edgeWith(-1);
        String to = sum.edgeWith(1);
        if (from == null || to == null || sum.coefficients.size() != 2) {
            return List.of();
        }
        // The condition now reads: time(to) - time(from) is above, at least or exactly this bound.
        BigDecimal bound = scale.toTicks(sum.constant.negate());
        BigInteger floor = bound.setScale(0, RoundingMode.FLOOR).toBigInteger();
        BigInteger ceiling = bound.setScale(0, RoundingMode.CEILING).toBigInteger();
        return switch (operator) {
            case LESS -> List.of(new Gap(from, to, floor.add(BigInteger.ONE)));
            case AT_MOST -> List.of(new Gap(from, to, ceiling));
            default -> List.of(new Gap(from, to, ceiling), new Gap(to, from, floor.negate()));
        };
    }

    /** For a bound on the size of a difference. */
    private static List<Gap> onBothSides(Expression condition, Set<String> edges, TimeScale scale) {
        Expression difference = condition.operands().get(0).operands().get(0);
        List<Gap> gaps = new ArrayList<>();
        for (Expression side : List.of(difference, Expression.literal(0).minus(difference))) {
            gaps.addAll(
                    in(condition.withOperands(List.of(side, condition.operands().get(1))), edges, scale));
        }
        // A bound that orders the edges on one side contradicts the other, and is left to be tested.
        return gaps.size() == 2
                        && gaps.get(0).atLeast.signum() <= 0
                        && gaps.get(1).atLeast.signum() <= 0
                ? gaps
                : List.of();
    }

    /** A sum of times and constants. */
    private static final class Sum {
        private final Set<String> edges;
        private final TimeScale scale;
        private final Map<String, Integer> coefficients = new HashMap<>();
        private BigDecimal constant = BigDecimal.ZERO;

        Sum(Set<String> edges, TimeScale scale) {
            this.edges = edges;
            this.scale = scale;
        }

        /** Adds or subtracts an expression; false if it is no such sum itself. */
        boolean add(Expression term, int sign) {
            Operator operator = term.operator();
            if (operator == Operator.PLUS || operator == Operator.MINUS) {
                return add(term.operands().get(0), sign)
                        && add(term.operands().get(1), operator == Operator.PLUS ? sign : -sign);
            }
            if (operator == Operator.PROPERTY && term.name().equals("time") && edges.contains(term.element())) {
                coefficients.merge(term.element(), sign, Integer::sum);
                return true;
            }
            Object value = term.value() instanceof Span span ? span.toUnits(scale) : term.value();
            if (value instanceof BigDecimal number && NumberValue.of(number).isBounded()) {
                constant = sign > 0 ? constant.add(number) : constant.subtract(number);
                return true;
            }
            return false;
        }

        @Nullable
        String edgeWith(int coefficient) {
            for (Map.Entry<String, Integer> entry : coefficients.entrySet()) {
                if (entry.getValue() == coefficient) {
                    return entry.getKey();
                }
            }
            return null;
        }
    }
}
