package org.chronomatch.internal.condition;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.internal.function.Code;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.value.NumberValue;
import org.jspecify.annotations.Nullable;

/**
 * A sum of cells with constant factors, and a constant. Immutable.
 *
 * @param divisor a cell by which the condition has been multiplied, so that the form holds only where that is not negative
 */
public record LinearForm(
        Map<ColumnRef, BigDecimal> factors,
        BigDecimal constant,
        @Nullable ColumnRef divisor) {
    /** Each {@code abs} doubles the forms, so a condition with many gives up on some. */
    private static final int MAX_FORMS = 8;

    private LinearForm(Map<ColumnRef, BigDecimal> factors, BigDecimal constant) {
        this(factors, constant, null);
    }

    /**
     * Forms that are at least 0 wherever a condition holds on numbers. They may say less than it does, and there are none
     * if it is no comparison of sums. {@code abs(x.amount - y.amount) <= 5} gives two.
     */
    public static List<LinearForm> impliedBy(Term condition) {
        Operator operator = condition.operator();
        if (operator != Operator.LESS && operator != Operator.AT_MOST && operator != Operator.EQUAL) {
            return List.of();
        }
        Term left = condition.operands().get(0);
        Term right = condition.operands().get(1);
        List<LinearForm> forms = new ArrayList<>(excess(right, left));
        if (operator == Operator.EQUAL) {
            forms.addAll(excess(left, right));
        }
        return forms;
    }

    /** Forms that are at least 0 where one term is at least another. */
    private static List<LinearForm> excess(Term larger, Term smaller) {
        List<LinearForm> forms = difference(larger, smaller, BigDecimal.ONE);
        forms = forms.isEmpty() ? multipliedOut(larger, constantOf(smaller), BigDecimal.ONE) : forms;
        return forms.isEmpty() ? multipliedOut(smaller, constantOf(larger), BigDecimal.ONE.negate()) : forms;
    }

    /** For a ratio such as {@code y.amount / x.amount}: its excess over a bound, times a sign and its divisor. */
    private static List<LinearForm> multipliedOut(Term ratio, @Nullable BigDecimal bound, BigDecimal sign) {
        ColumnRef divisor = ratio.operator() == Operator.DIVIDED_BY
                ? ColumnRef.of(ratio.operands().get(1))
                : null;
        if (divisor == null || bound == null) {
            return List.of();
        }
        LinearForm scaledBound = new LinearForm(Map.of(divisor, sign.negate().multiply(bound)), BigDecimal.ZERO);
        return sums(upperBounds(ratio.operands().get(0), sign), List.of(scaledBound)).stream()
                .map(form -> new LinearForm(form.factors, form.constant, divisor))
                .toList();
    }

    /** Whether a condition holds wherever the forms {@linkplain #impliedBy implied by} it are all above 0, as their divisor is. */
    public static boolean sayAll(Term condition, List<LinearForm> forms) {
        return condition.operator() != Operator.EQUAL && !forms.isEmpty() && forms.size() < MAX_FORMS;
    }

    /** Forms that are each at least a factor times a term. */
    private static List<LinearForm> upperBounds(Term term, BigDecimal factor) {
        ColumnRef cell = ColumnRef.of(term);
        if (cell != null) {
            return List.of(new LinearForm(Map.of(cell, factor), BigDecimal.ZERO));
        }
        BigDecimal constant = constantOf(term);
        if (constant != null) {
            return List.of(new LinearForm(Map.of(), factor.multiply(constant)));
        }
        List<Term> operands = term.operands();
        return switch (term.operator()) {
            case PLUS -> sums(upperBounds(operands.get(0), factor), upperBounds(operands.get(1), factor));
            case MINUS -> difference(operands.get(0), operands.get(1), factor);
            case TIMES -> product(operands.get(0), operands.get(1), factor);
            case DIVIDED_BY -> quotient(operands.get(0), constantOf(operands.get(1)), factor);
            case CALL ->
                term.expression().name().equals("abs") && factor.signum() < 0
                        ? eitherSign(operands.get(0), factor)
                        : List.of();
            default -> List.of();
        };
    }

    private static List<LinearForm> difference(Term minuend, Term subtrahend, BigDecimal factor) {
        return sums(upperBounds(minuend, factor), upperBounds(subtrahend, factor.negate()));
    }

    private static List<LinearForm> product(Term left, Term right, BigDecimal factor) {
        BigDecimal first = constantOf(left);
        BigDecimal second = constantOf(right);
        if (first != null) {
            return upperBounds(right, factor.multiply(first));
        }
        return second != null ? upperBounds(left, factor.multiply(second)) : List.of();
    }

    private static List<LinearForm> quotient(Term dividend, @Nullable BigDecimal divisor, BigDecimal factor) {
        return divisor == null || divisor.signum() == 0
                ? List.of()
                : upperBounds(dividend, factor.divide(divisor, MathContext.DECIMAL128));
    }

    /** Minus the size of a term is at most the term, and at most its negation. */
    private static List<LinearForm> eitherSign(Term term, BigDecimal factor) {
        return Stream.concat(upperBounds(term, factor).stream(), upperBounds(term, factor.negate()).stream())
                .limit(MAX_FORMS)
                .toList();
    }

    private static @Nullable BigDecimal constantOf(Term term) {
        return term.code() instanceof Code.Constant constant
                        && constant.value() instanceof NumberValue number
                        && number.isBounded()
                ? number.decimal()
                : null;
    }

    private static List<LinearForm> sums(List<LinearForm> lefts, List<LinearForm> rights) {
        List<LinearForm> sums = new ArrayList<>();
        for (LinearForm left : lefts) {
            for (LinearForm right : rights) {
                Map<ColumnRef, BigDecimal> factors = new LinkedHashMap<>(left.factors);
                right.factors.forEach((cell, factor) -> factors.merge(cell, factor, BigDecimal::add));
                sums.add(new LinearForm(factors, left.constant.add(right.constant)));
            }
        }
        return sums.subList(0, Math.min(MAX_FORMS, sums.size()));
    }
}
