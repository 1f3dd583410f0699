package org.chronomatch.internal.condition;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.function.Code;
import org.chronomatch.internal.function.FunctionEntry;
import org.chronomatch.internal.function.Functions;
import org.chronomatch.internal.function.TextCode;
import org.chronomatch.internal.function.Type;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Truth;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Compiles expressions to {@link Term}s. Constants and what is read of the data are here; the rest is in {@link Functions}. */
public final class TermCompiler {
    private final Map<String, Binding> names;
    private final Map<String, Binding> wholes;
    private final TimeScale scale;
    private @Nullable ColumnSet columns;

    /**
     * Prepares for one query.
     *
     * @param names where each vertex and edge is read; for a path, one of its hops
     * @param wholes the first and last hop of each edge or path, for BEFORE
     */
    public TermCompiler(Map<String, Binding> names, Map<String, Binding> wholes, TimeScale scale) {
        this.names = names;
        this.wholes = wholes;
        this.scale = scale;
    }

    /** Makes the terms read the values of single edges from columns, which are added to a set. Returns this. */
    public TermCompiler readingFrom(ColumnSet columns) {
        this.columns = columns;
        return this;
    }

    /** The type of an expression, as far as that is known without its pattern. */
    public static Type typeOf(Expression expression) {
        Object constant = expression.value();
        return switch (expression.operator()) {
            case LITERAL -> {
                if (constant instanceof BigDecimal || constant instanceof Span) {
                    yield Type.NUMBER;
                }
                yield constant instanceof String ? Type.TEXT : constant == null ? Type.ANY : Type.TRUTH;
            }
            case PROPERTY -> Type.ANY;
            case HAS_LABEL, UNLABELLED, BEFORE, SATISFIES -> Type.TRUTH;
            default -> function(expression).result();
        };
    }

    private static FunctionEntry function(Expression expression) {
        return expression.operator() == Operator.CALL
                ? Functions.called(expression.name(), expression.operands().size())
                : requireNonNull(Functions.operator(expression.operator().name()));
    }

    /**
     * Compiles a condition or a value.
     *
     * @throws PatternException if a time is compared with text that is no date
     */
    public Term compile(Expression expression) {
        return compile(expression, false);
    }

    /** @param besideTime whether this is part of a comparison that has a time or a span in it, where dates count as times */
    private Term compile(Expression expression, boolean besideTime) {
        if (columns != null && isValueOfOneEdge(expression)) {
            return columns.replace(new TermCompiler(names, wholes, scale).compile(expression, besideTime), besideTime);
        }
        return switch (expression.operator()) {
            case LITERAL ->
                new Term(
                        expression,
                        typeOf(expression),
                        Code.Constant.of(constant(expression.value())),
                        List.of(),
                        null,
                        0,
                        List.of());
            case PROPERTY, HAS_LABEL, UNLABELLED -> read(expression);
            case BEFORE -> order(expression);
            default -> call(expression, typeOf(expression) == Type.TRUTH ? comparesTimes(expression) : besideTime);
        };
    }

    /** A property other than the time, or a function of one edge. Sums are left for the planner to solve. */
    private boolean isValueOfOneEdge(Expression expression) {
        boolean property =
                expression.operator() == Operator.PROPERTY && !expression.name().equals("time");
        if (!property && expression.operator() != Operator.CALL) {
            return false;
        }
        Set<String> elements = expression.elements();
        return elements.size() == 1 && wholes.keySet().containsAll(elements);
    }

    private @Nullable Value constant(@Nullable Object literal) {
        if (literal instanceof String text) {
            return TextValue.fixed(text);
        }
        return literal == null ? null : Value.of(literal instanceof Span span ? span.toUnits(scale) : literal);
    }

    private Term read(Expression expression) {
        Binding source = requireNonNull(names.get(expression.element()));
        Accessors accessors = new Accessors(source, scale);
        Code code = switch (expression.operator()) {
            case HAS_LABEL -> accessors.hasLabel(expression.name());
            case UNLABELLED -> accessors.hasNoLabel();
            default -> accessors.property(expression.name());
        };
        Type type = expression.operator() == Operator.PROPERTY ? accessors.typeOf(expression.name()) : Type.TRUTH;
        return new Term(expression, type, code, List.of(), source, 1L << source.slot(), List.of());
    }

    private Term order(Expression expression) {
        int earlier = requireNonNull(wholes.get(expression.element())).lastSlot();
        int later = requireNonNull(wholes.get(expression.name())).slot();
        Code.OfTruth code = scope -> Truth.of(scope.isBefore(earlier, later));
        return new Term(
                expression,
                Type.TRUTH,
                code,
                List.of(),
                Binding.of(earlier, Binding.Part.EDGE),
                1L << earlier | 1L << later,
                List.of());
    }

    private Term call(Expression expression, boolean besideTime) {
        List<Term> terms = new ArrayList<>();
        List<Argument> arguments = new ArrayList<>();
        List<Term.Read> reads = new ArrayList<>();
        long slots = 0;
        for (Expression operand : expression.operands()) {
            Term term = compile(operand, besideTime);
            terms.add(term);
            arguments.add(new Argument(term, besideTime ? scale : null, reads));
            reads.addAll(term.reads());
            slots |= term.slots();
        }
        Code code = expression.operator() == Operator.SATISFIES
                ? satisfies(terms.get(0).code(), expression)
                : function(expression).compiler().compile(arguments);
        return new Term(expression, typeOf(expression), code, List.copyOf(terms), null, slots, List.copyOf(reads));
    }

    @SuppressWarnings("unchecked") // Expression.satisfies takes no other kind of test
    private static Code satisfies(Code operand, Expression expression) {
        Predicate<String> test = (Predicate<String>) requireNonNull(expression.value());
        return TextCode.test(operand, text -> Truth.of(test.test(text)));
    }

    /** Whether a test has a time or a span among its own values, which leaves out those of tests inside it. */
    private boolean comparesTimes(Expression expression) {
        for (Expression operand : expression.operands()) {
            boolean time = operand.operator() == Operator.PROPERTY
                    && operand.name().equals("time")
                    && wholes.containsKey(operand.element());
            if (time || operand.value() instanceof Span || (typeOf(operand) != Type.TRUTH && comparesTimes(operand))) {
                return true;
            }
        }
        return false;
    }
}
