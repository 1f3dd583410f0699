package org.chronomatch.internal.condition;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.function.Code;
import org.chronomatch.internal.function.SingleEdge;
import org.chronomatch.internal.function.TimeFrame;
import org.chronomatch.internal.function.Type;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Truth;

/**
 * Rewrites a condition into the one form that the planner looks at, so that its wording does not decide its plan. In that form:
 *
 * <ul>
 *   <li>constants are folded;
 *   <li>{@code NOT} is pushed inward as far as it goes, and turns a comparison of two numbers round;
 *   <li>{@code AND} and {@code OR} are flat and have no operand twice, and what all branches of an {@code OR} share is outside it;
 *   <li>{@code IN} with no choice, or with one that is read from the data, is an {@code OR}.
 * </ul>
 *
 * <p>Each step keeps where the condition is true. A property may hold a list, for which {@code x.a < 5} means
 * that some element is below 5. So {@code NOT} stays on a comparison that reads a property as it is.
 */
public final class NormalForm {
    private final Set<String> edges;
    private final TimeFrame frame;

    /**
     * Prepares for the conditions of one query.
     *
     * @param edges the names of its edges and hops
     */
    public NormalForm(Set<String> edges, TimeFrame frame) {
        this.edges = edges;
        this.frame = frame;
    }

    /** Conditions that all hold exactly when the given one does. Its paths must have been written out. */
    public List<Expression> conjuncts(Expression condition) {
        return operandsUnder(Operator.AND, normalise(condition, false));
    }

    /** An equality of two numbers as its two bounds, or else the condition itself. */
    public List<Expression> asBounds(Expression condition) {
        List<Expression> sides = condition.operands();
        return condition.operator() == Operator.EQUAL && isOneNumber(sides.get(0)) && isOneNumber(sides.get(1))
                ? List.of(sides.get(0).atLeast(sides.get(1)), sides.get(0).atMost(sides.get(1)))
                : List.of(condition);
    }

    private static List<Expression> operandsUnder(Operator junction, Expression condition) {
        return condition.operator() == junction ? condition.operands() : List.of(condition);
    }

    private Expression normalise(Expression condition, boolean negated) {
        Operator operator = condition.operator();
        if (operator == Operator.NOT) {
            return normalise(condition.operands().get(0), !negated);
        }
        if (operator == Operator.IS_TRUE && !negated) {
            return normalise(condition.operands().get(0), false);
        }
        if (operator == Operator.AND || operator == Operator.OR) {
            return junction((operator == Operator.AND) != negated, condition.operands(), negated);
        }
        if (isConstant(condition)) {
            Truth truth = evaluate(condition).test(new SingleEdge());
            return Expression.literal(truth == Truth.UNKNOWN ? null : (Object) ((truth == Truth.TRUE) != negated));
        }
        if (operator == Operator.IN && (condition.operands().size() == 1 || hasChoicesFromData(condition))) {
            return junction(negated, singleChoices(condition), negated);
        }
        Expression folded = fold(condition);
        return negated ? negation(folded) : folded;
    }

    private static boolean hasChoicesFromData(Expression in) {
        List<Expression> choices = in.operands().subList(1, in.operands().size());
        return choices.size() > 1 && !isConstant(Expression.listOf(choices));
    }

    private static List<Expression> singleChoices(Expression in) {
        List<Expression> operands = in.operands();
        List<Expression> tests = new ArrayList<>();
        for (Expression choice : operands.subList(1, operands.size())) {
            tests.add(in.withOperands(List.of(operands.get(0), choice)));
        }
        return tests;
    }

    private Expression negation(Expression test) {
        List<Expression> operands = test.operands();
        boolean orders = test.operator() == Operator.LESS || test.operator() == Operator.AT_MOST;
        if (!orders || !isOneNumber(operands.get(0)) || !isOneNumber(operands.get(1))) {
            return test.not();
        }
        return test.operator() == Operator.LESS
                ? operands.get(0).atLeast(operands.get(1))
                : operands.get(0).greaterThan(operands.get(1));
    }

    /** Whether a value is a number or missing, whatever the data holds. */
    private boolean isOneNumber(Expression value) {
        return switch (value.operator()) {
            case PROPERTY -> TermCompiler.isTime(value, edges);
            case LITERAL, AGGREGATE, SUBQUERY, PLUS, MINUS, TIMES, DIVIDED_BY, REMAINDER ->
                TermCompiler.typeOf(value) == Type.NUMBER;
            default -> false;
        };
    }

    private Expression junction(boolean isAnd, List<Expression> operands, boolean negated) {
        Set<Expression> parts = new LinkedHashSet<>();
        for (Expression operand : operands) {
            parts.addAll(operandsUnder(isAnd ? Operator.AND : Operator.OR, normalise(operand, negated)));
        }
        parts.remove(Expression.literal(isAnd));
        if (parts.isEmpty() || parts.contains(Expression.literal(!isAnd))) {
            return Expression.literal(parts.isEmpty() == isAnd);
        }
        return isAnd ? Expression.allOf(List.copyOf(parts)) : withSharedPartsOutside(List.copyOf(parts));
    }

    /** Makes {@code p AND (q OR r)} of {@code (p AND q) OR (p AND r)}. */
    private Expression withSharedPartsOutside(List<Expression> branches) {
        List<Expression> shared = new ArrayList<>(operandsUnder(Operator.AND, branches.get(0)));
        for (Expression branch : branches) {
            shared.retainAll(operandsUnder(Operator.AND, branch));
        }
        if (shared.isEmpty() || branches.size() == 1) {
            return Expression.anyOf(branches);
        }
        List<Expression> rests = new ArrayList<>();
        for (Expression branch : branches) {
            List<Expression> rest = new ArrayList<>(operandsUnder(Operator.AND, branch));
            rest.removeAll(shared);
            rests.add(Expression.allOf(rest));
        }
        shared.add(Expression.anyOf(rests));
        return junction(true, shared, false);
    }

    /** Works out the arithmetic on constants within an expression. */
    private Expression fold(Expression value) {
        if (value.operands().isEmpty()) {
            return value;
        }
        if (TermCompiler.typeOf(value) == Type.NUMBER
                && isConstant(value)
                && evaluate(value).value(new SingleEdge()) instanceof NumberValue number) {
            return literal(number, value);
        }
        List<Expression> operands = new ArrayList<>();
        for (Expression operand : value.operands()) {
            operands.add(fold(operand));
        }
        return value.withOperands(operands);
    }

    /** What is made of a length of time stays one, since a date beside it counts as a time. */
    private static Expression literal(NumberValue number, Expression original) {
        if (!Decimals.isPacked(number.packed())) {
            return original;
        }
        boolean isSpan = original.has(part -> part.value() instanceof Span);
        return Expression.literal(isSpan ? Span.parse(number.decimal().toPlainString()) : number.decimal());
    }

    private static boolean isConstant(Expression value) {
        Operator operator = value.operator();
        boolean constant = value.element().isEmpty()
                && operator != Operator.PROPERTY
                && operator != Operator.AGGREGATE
                && operator != Operator.SUBQUERY
                && operator != Operator.ITEM;
        for (int i = 0; constant && i < value.operands().size(); i++) {
            constant = isConstant(value.operands().get(i));
        }
        return constant;
    }

    private Code evaluate(Expression constant) {
        return new TermCompiler(Map.of(), Map.of(), frame).compile(constant).code();
    }
}
