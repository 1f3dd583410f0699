package org.chronomatch.runtime.backtest;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;

/** Finds one condition that lets through all that some versions of it do, where that is no slower to search by than they are. */
final class Conjuncts {
    /** The shape of any condition that is only tested, and guides no search. */
    private static final Object FILTER = "filter";

    private Conjuncts() {}

    /** The parts of a condition that {@code AND} joins. */
    static List<Expression> of(Expression condition) {
        return condition.operator() == Operator.AND
                ? condition.operands().stream()
                        .flatMap(part -> of(part).stream())
                        .toList()
                : List.of(condition);
    }

    /**
     * Equal for the conditions that have a {@link #loosest} one.
     *
     * @param isFilter whether the condition guides no search, so that an {@code OR} of its versions does no harm
     */
    static Object shapeOf(Expression condition, boolean isFilter) {
        int side = sideOfBound(condition);
        if (side >= 0) {
            boolean isSpan = condition.operands().get(side).value() instanceof Span;
            return List.of(condition.operator(), side, condition.operands().get(1 - side), isSpan);
        }
        return isFilter ? FILTER : condition;
    }

    /** A condition that holds wherever one of some with the same shape does. */
    static Expression loosest(List<Expression> versions) {
        int side = sideOfBound(versions.get(0));
        if (side < 0) {
            return Expression.anyOf(versions.stream().distinct().toList());
        }
        Comparator<Expression> byBound =
                Comparator.comparing(version -> sizeOf(version.operands().get(side)));
        return side == 0 ? Collections.min(versions, byBound) : Collections.max(versions, byBound);
    }

    /** The operand of {@code <} or {@code <=} that is a number or a span, or -1. */
    private static int sideOfBound(Expression condition) {
        boolean compares = condition.operator() == Operator.LESS || condition.operator() == Operator.AT_MOST;
        for (int side = 0; compares && side <= 1; side++) {
            Object constant = condition.operands().get(side).value();
            if (constant instanceof BigDecimal || constant instanceof Span) {
                return side;
            }
        }
        return -1;
    }

    private static BigDecimal sizeOf(Expression constant) {
        return constant.value() instanceof Span span
                ? span.toUnits(TimeScale.SECONDS)
                : (BigDecimal) requireNonNull(constant.value());
    }
}
