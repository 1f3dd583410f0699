package org.chronomatch.analysis;

import static java.util.Objects.requireNonNull;

import java.util.List;
import java.util.Set;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.internal.function.Functions;
import org.chronomatch.internal.function.Type;
import org.chronomatch.internal.plan.StatedOrder;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.Subquery;
import org.chronomatch.pattern.TemporalPattern;

/** What can be told of an expression from its text alone. */
public final class Typing {
    private Typing() {}

    /** Whether it is sure to be a number or text, and so is no condition. */
    public static boolean isValue(Expression expression) {
        Type type = TermCompiler.typeOf(expression);
        return type == Type.NUMBER || type == Type.TEXT;
    }

    /** Whether it is sure to be text. */
    public static boolean isText(Expression expression) {
        return TermCompiler.typeOf(expression) == Type.TEXT;
    }

    /**
     * The name of the function that a call means.
     *
     * @throws PatternException unless there is one, and it takes so many arguments
     */
    public static String functionCalled(String name, int arguments) {
        try {
            return Functions.called(name, arguments).name();
        } catch (IllegalArgumentException e) {
            throw new PatternException(String.valueOf(e.getMessage()));
        }
    }

    /** Whether a name is that of an aggregate, in any letter case. */
    public static boolean isAggregate(String function) {
        return Aggregate.named(function) != null;
    }

    /** The names of the aggregates, for a message. */
    public static String aggregates() {
        return Aggregate.listed();
    }

    /** Whether an aggregate calculates with its inputs. */
    public static boolean calculates(String aggregate) {
        return requireNonNull(Aggregate.named(aggregate)).use().isNumeric();
    }

    /**
     * Returns a pattern whose comparisons of times close no cycle in its order, and whose subqueries look back.
     *
     * @throws PatternException for any other
     */
    public static TemporalPattern withSoundOrder(TemporalPattern pattern) {
        StatedOrder.check(pattern, TimeScale.SECONDS);
        return pattern;
    }

    /** Whether a value is a moment in the stream's time, or a list of such, and so is shown as its times are. */
    public static boolean isTime(Expression value, TemporalPattern pattern) {
        List<Expression> operands = value.operands();
        return switch (value.operator()) {
            case PROPERTY -> value.name().equals("time") && !pattern.vertices().contains(value.element());
            case PREVIOUS, FIRST, LAST, INDEX -> isTime(operands.get(0), pattern);
            case AGGREGATE ->
                !Set.of("count", "sum", "stddev").contains(value.name()) && isTime(operands.get(0), pattern);
            case SUBQUERY ->
                ((Subquery) requireNonNull(value.value()))
                        .aggregate()
                        .filter(call -> isTime(call, pattern))
                        .isPresent();
            case PLUS -> isTime(operands.get(0), pattern) != isTime(operands.get(1), pattern);
            case MINUS ->
                isTime(operands.get(0), pattern)
                        && operands.get(1).operator() == Expression.Operator.LITERAL
                        && !isText(operands.get(1));
            default -> false;
        };
    }

    /** Whether it is sure to be true, false or unknown. */
    public static boolean isCondition(Expression expression) {
        return TermCompiler.typeOf(expression) == Type.TRUTH;
    }
}
