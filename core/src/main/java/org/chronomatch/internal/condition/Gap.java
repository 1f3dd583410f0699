package org.chronomatch.internal.condition;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.function.Type;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.jspecify.annotations.Nullable;

/**
 * A condition of the form {@code time(to) - time(from) >= atLeast}, in ticks, which a search turns into a range of the window.
 * An upper bound is the same with the edges swapped and the bound negated.
 */
public record Gap(String from, String to, BigInteger atLeast) {
    /** Two such constants and a time have fewer digits than a quotient keeps. */
    private static final int SHORT_DIGITS = 7;

    /** The gaps that together say the same as a condition; none if it is not a comparison of two edges' times. */
    public static List<Gap> in(Expression condition, Set<String> edges, TimeScale scale) {
        LinearForm.Bounds bounds = LinearForm.impliedBy(condition, scale);
        List<Gap> gaps = new ArrayList<>();
        for (LinearForm form : bounds.forms()) {
            Expression from = timeWithSign(-1, form, edges);
            Expression to = timeWithSign(1, form, edges);
            if (from == null || to == null || form.factors().size() != 2 || form.divisor() != null) {
                return List.of();
            }
            BigDecimal factor = requireNonNull(form.factors().get(to));
            if (factor.add(form.factors().get(from)).signum() != 0) {
                return List.of();
            }
            BigDecimal bound = scale.toTicks(form.constant().negate());
            BigDecimal least = bounds.strict()
                    ? bound.divide(factor, 0, RoundingMode.FLOOR).add(BigDecimal.ONE)
                    : bound.divide(factor, 0, RoundingMode.CEILING);
            gaps.add(new Gap(from.element(), to.element(), least.toBigInteger()));
        }
        return bounds.complete() && isUnrounded(condition) ? gaps : List.of();
    }

    /** The same, if the condition only adds and subtracts. Only such a one counts as an order that its rule has stated. */
    public static List<Gap> statedIn(Expression condition, Set<String> edges, TimeScale scale) {
        Set<Operator> others =
                EnumSet.of(Operator.NOT, Operator.IN, Operator.TIMES, Operator.DIVIDED_BY, Operator.CALL);
        return condition.has(part -> others.contains(part.operator())) ? List.of() : in(condition, edges, scale);
    }

    /** A quotient is rounded. That changes no answer only where it is compared, as it is, with a short constant. */
    private static boolean isUnrounded(Expression part) {
        List<Expression> operands = part.operands();
        boolean unrounded = part.operator() != Operator.DIVIDED_BY;
        for (int i = 0; i < operands.size(); i++) {
            Expression operand = operands.get(i);
            boolean isCompared = operand.operator() == Operator.DIVIDED_BY
                    && TermCompiler.typeOf(part) == Type.TRUTH
                    && isShortConstant(operands.get(operands.size() - 1 - i))
                    && isShortConstant(operand.operands().get(1));
            unrounded &= isUnrounded(isCompared ? operand.operands().get(0) : operand);
        }
        return unrounded;
    }

    private static boolean isShortConstant(Expression value) {
        return value.value() instanceof BigDecimal number && number.precision() <= SHORT_DIGITS;
    }

    private static @Nullable Expression timeWithSign(int sign, LinearForm form, Set<String> edges) {
        for (Map.Entry<Expression, BigDecimal> term : form.factors().entrySet()) {
            if (TermCompiler.isTime(term.getKey(), edges) && term.getValue().signum() == sign) {
                return term.getKey();
            }
        }
        return null;
    }
}
