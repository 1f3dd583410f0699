package org.chronomatch.internal.condition;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;
import org.jspecify.annotations.Nullable;

/** An {@link Expression} with its names resolved to slots and its spans to numbers. Immutable. */
public final class Term {
    /** The properties that every edge or vertex has. */
    private enum Field {
        NONE,
        ID,
        TIME,
        SOURCE,
        TARGET
    }

    private final Operator operator;
    private final Term[] operands;
    private final String name;
    private final Field field;
    private final int slot;
    private final int laterSlot;
    private final Binding.Part part;
    private final @Nullable Object constant;
    private final TimeScale scale;

    /** For a long list of constants after IN: their texts, or their values if they are all numbers. */
    private final @Nullable Set<Object> choices;

    private Term(Expression expression, Map<String, Binding> names, Map<String, Binding> wholes, TimeScale scale) {
        this.scale = scale;
        operator = expression.operator();
        name = expression.name();
        Binding binding = names.getOrDefault(expression.element(), Binding.of(0, Binding.Part.EDGE));
        part = binding.part();
        boolean order = operator == Operator.BEFORE;
        slot = order ? requireNonNull(wholes.get(expression.element())).lastSlot() : binding.slot();
        laterSlot = order ? requireNonNull(wholes.get(name)).slot() : slot;
        field = operator == Operator.PROPERTY ? fieldOf(name, part) : Field.NONE;
        constant = expression.value() instanceof Span span ? span.toUnits(scale) : expression.value();
        operands = new Term[expression.operands().size()];
        for (int i = 0; i < operands.length; i++) {
            operands[i] = new Term(expression.operands().get(i), names, wholes, scale);
        }
        if (isComparison()) {
            for (int i = 1; i < operands.length; i++) {
                operands[i] = operands[i].asConstantFor(operands[0]);
                operands[0] = operands[0].asConstantFor(operands[i]);
            }
        }
        choices = operator == Operator.IN ? indexChoices() : null;
    }

    /**
     * Compiles an expression.
     *
     * @param names where each vertex and edge is read; for a path, one of its hops
     * @param wholes the first and last hop of each edge or path, for BEFORE
     */
    public static Term of(
            Expression expression, Map<String, Binding> names, Map<String, Binding> wholes, TimeScale scale) {
        return new Term(expression, names, wholes, scale);
    }

    private static Field fieldOf(String name, Binding.Part part) {
        Field field = switch (name) {
            case "id" -> Field.ID;
            case "time" -> Field.TIME;
            case "source" -> Field.SOURCE;
            case "target" -> Field.TARGET;
            default -> Field.NONE;
        };
        return part == Binding.Part.EDGE || field == Field.ID ? field : Field.NONE;
    }

    private boolean isComparison() {
        return operator == Operator.EQUAL
                || operator == Operator.LESS
                || operator == Operator.AT_MOST
                || operator == Operator.IN;
    }

    /** Text that is compared with a time is a date. */
    private Term asConstantFor(Term other) {
        return other.field == Field.TIME && operator == Operator.LITERAL && constant instanceof String date
                ? new Term(Expression.literal(Values.moment(date, scale)), Map.of(), Map.of(), scale)
                : this;
    }

    private @Nullable Set<Object> indexChoices() {
        boolean numeric = operands.length > 1 && isNumeric(operands[1]);
        Set<Object> index = numeric ? new TreeSet<>() : new HashSet<>();
        for (int i = 1; i < operands.length; i++) {
            Object choice = operands[i].constant;
            if (operands[i].operator != Operator.LITERAL
                    || !(choice instanceof String || choice instanceof BigDecimal)
                    || isNumeric(operands[i]) != numeric) {
                return null;
            }
            index.add(numeric ? choice : requireNonNull(Values.text(choice)));
        }
        return index.isEmpty() ? null : index;
    }

    /** Whether the first operand meets the other as a number: one of them is sure to be one, and neither is an id. */
    private boolean isNumeric(Term other) {
        return (operands[0].isNumber() || other.isNumber()) && !operands[0].isId() && !other.isId();
    }

    private boolean isId() {
        return field != Field.NONE && field != Field.TIME;
    }

    private boolean isNumber() {
        return switch (operator) {
            case PLUS, MINUS, TIMES, DIVIDED_BY -> true;
            default -> field == Field.TIME || constant instanceof BigDecimal;
        };
    }

    /** Whether the term is true, and neither false nor unknown. */
    public boolean holds(Scope scope) {
        return Boolean.TRUE.equals(Values.truth(evaluate(scope)));
    }

    private @Nullable Object evaluate(Scope scope) {
        return switch (operator) {
            case LITERAL -> constant;
            case PROPERTY -> property(scope);
            case HAS_LABEL -> labels(scope).contains(name);
            case UNLABELLED -> labels(scope).isEmpty();
            case BEFORE -> scope.isBefore(slot, laterSlot);
            case EQUAL ->
                Values.equal(operands[0].evaluate(scope), operands[1].evaluate(scope), isNumeric(operands[1]));
            case LESS, AT_MOST -> compare(scope);
            case PLUS, MINUS, TIMES, DIVIDED_BY -> calculate(scope);
            case AND -> connect(scope, false);
            case OR -> connect(scope, true);
            case NOT -> {
                Boolean truth = Values.truth(operands[0].evaluate(scope));
                yield truth == null ? null : !truth;
            }
            case IN -> isAmongChoices(scope);
            case IS_NULL -> operands[0].evaluate(scope) == null;
            case STARTS_WITH, ENDS_WITH, CONTAINS, SATISFIES -> testText(scope);
        };
    }

    private Vertex vertex(Scope scope) {
        Edge edge = scope.edge(slot);
        return (part == Binding.Part.SOURCE) != scope.isReversed(slot) ? edge.source() : edge.target();
    }

    private List<String> labels(Scope scope) {
        return part == Binding.Part.EDGE
                ? scope.edge(slot).labels()
                : vertex(scope).labels();
    }

    private @Nullable Object property(Scope scope) {
        Edge edge = scope.edge(slot);
        return switch (field) {
            case ID -> part == Binding.Part.EDGE ? edge.id() : vertex(scope).id();
            case TIME -> scale.toUnits(edge.time());
            case SOURCE -> edge.source().id();
            case TARGET -> edge.target().id();
            case NONE -> {
                Object value = (part == Binding.Part.EDGE
                                ? edge.properties()
                                : vertex(scope).properties())
                        .get(name);
                yield value == null && name.equals("label") && !labels(scope).isEmpty()
                        ? labels(scope).get(0)
                        : value;
            }
        };
    }

    private @Nullable Boolean compare(Scope scope) {
        Integer sign = Values.compare(operands[0].evaluate(scope), operands[1].evaluate(scope));
        return sign == null ? null : sign < 0 || (sign == 0 && operator == Operator.AT_MOST);
    }

    private @Nullable BigDecimal calculate(Scope scope) {
        BigDecimal left = Values.number(operands[0].evaluate(scope));
        BigDecimal right = Values.number(operands[1].evaluate(scope));
        if (left == null || right == null) {
            return null;
        }
        return switch (operator) {
            case PLUS -> left.add(right);
            case MINUS -> left.subtract(right);
            case TIMES -> left.multiply(right);
            default -> right.signum() == 0 ? null : left.divide(right, MathContext.DECIMAL128);
        };
    }

    /** AND or OR in three-valued logic: one operand with the deciding value decides, even beside an unknown one. */
    private @Nullable Boolean connect(Scope scope, boolean deciding) {
        boolean unknown = false;
        for (Term operand : operands) {
            Boolean truth = Values.truth(operand.evaluate(scope));
            if (truth == null) {
                unknown = true;
            } else if (truth == deciding) {
                return deciding;
            }
        }
        return unknown ? null : !deciding;
    }

    private @Nullable Boolean isAmongChoices(Scope scope) {
        Object value = operands[0].evaluate(scope);
        if (choices != null && value != null && !(value instanceof Boolean)) {
            Object key = isNumeric(operands[1]) ? Values.number(value) : Values.text(value);
            return key != null && choices.contains(key);
        }
        boolean unknown = false;
        for (int i = 1; i < operands.length; i++) {
            Boolean equal = Values.equal(value, operands[i].evaluate(scope), isNumeric(operands[i]));
            if (equal == null) {
                unknown = true;
            } else if (equal) {
                return true;
            }
        }
        return unknown ? null : false;
    }

    @SuppressWarnings("unchecked") // Expression.satisfies takes no other kind of test
    private @Nullable Boolean testText(Scope scope) {
        String text = Values.text(operands[0].evaluate(scope));
        if (text == null) {
            return null;
        }
        if (operator == Operator.SATISFIES) {
            return ((Predicate<String>) requireNonNull(constant)).test(text);
        }
        String piece = Values.text(operands[1].evaluate(scope));
        if (piece == null) {
            return null;
        }
        return switch (operator) {
            case STARTS_WITH -> text.startsWith(piece);
            case ENDS_WITH -> text.endsWith(piece);
            default -> text.contains(piece);
        };
    }

    /** The slots that the term reads, as a mask. */
    public long slots() {
        long slots = switch (operator) {
            case PROPERTY, HAS_LABEL, UNLABELLED, BEFORE -> 1L << slot | 1L << laterSlot;
            default -> 0;
        };
        for (Term operand : operands) {
            slots |= operand.slots();
        }
        return slots;
    }

    /** The parts of edges that the term reads. */
    public Set<Binding.Part> parts() {
        Set<Binding.Part> parts = EnumSet.noneOf(Binding.Part.class);
        if (operands.length == 0 && slots() != 0) {
            parts.add(part);
        }
        for (Term operand : operands) {
            parts.addAll(operand.parts());
        }
        return parts;
    }

    /** Whether the answer depends on nothing but labels, and so can be remembered for each list of labels. */
    public boolean readsOnlyLabels() {
        boolean only = operator != Operator.PROPERTY;
        for (Term operand : operands) {
            only &= operand.readsOnlyLabels();
        }
        return only;
    }

    /** A text that two terms share exactly when they make the same test, whichever slots they read. */
    public String signature() {
        StringBuilder text = new StringBuilder();
        sign(text);
        return text.toString();
    }

    private void sign(StringBuilder text) {
        String detail = operator == Operator.LITERAL ? (constant instanceof String ? "'" : "") + constant : name;
        text.append(operator).append(part).append(detail.length()).append(':').append(detail);
        text.append('(');
        for (Term operand : operands) {
            operand.sign(text);
        }
        text.append(')');
    }
}
