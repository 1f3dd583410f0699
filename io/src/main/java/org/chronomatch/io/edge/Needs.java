package org.chronomatch.io.edge;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import org.chronomatch.internal.spelling.Spelling;
import org.chronomatch.io.Texts;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** What some rules read of their input, so that a reader can say when it is not there or is not what they take it for. */
public final class Needs {
    /** How a property is used, from the least demanding way to the most. */
    enum Use {
        READ,
        /** Tested for being missing. */
        PRESENCE,
        /** Tested for equality with something that may be a number. */
        EQUATED,
        /** Ordered against text, which is right for dates only in ISO 8601. */
        ORDERED_AS_TEXT,
        /** Ordered against another property: both are numbers, or both text. */
        ORDERED,
        NUMBER
    }

    /** A property's most demanding use, and one place where it is read. */
    record Need(Use use, String rule, String element) {}

    private static final Set<String> OF_EVERY_EDGE = Set.of("id", "time", "source", "target", "label");
    private static final Set<String> OF_EVERY_VERTEX = Set.of("id", "label");

    private final Map<String, Need> ofEdges = new LinkedHashMap<>();
    private final Map<String, Need> ofVertices = new LinkedHashMap<>();
    private final Set<String> askedEdgeLabels = new TreeSet<>();
    private boolean edgeLabels;
    private boolean vertexLabels;

    private boolean strict = true;

    public Needs(List<TemporalPattern> rules) {
        for (TemporalPattern rule : rules) {
            for (Expression condition : rule.conditions()) {
                collect(rule, condition, Use.READ);
            }
        }
    }

    private void collect(TemporalPattern rule, Expression expression, Use use) {
        boolean ofVertex = rule.vertices().contains(expression.element());
        if (expression.operator() == Operator.HAS_LABEL) {
            vertexLabels |= ofVertex;
            if (!ofVertex) {
                askedEdgeLabels.add(expression.name());
            }
            edgeLabels |= !ofVertex;
        } else if (expression.operator() == Operator.PROPERTY
                && !(ofVertex ? OF_EVERY_VERTEX : OF_EVERY_EDGE).contains(expression.name())) {
            Map<String, Need> needs = ofVertex ? ofVertices : ofEdges;
            Need known = needs.get(expression.name());
            if (known == null || known.use().compareTo(use) < 0) {
                needs.put(expression.name(), new Need(use, rule.name(), expression.element()));
            }
        }
        // A TCM query takes no label for label 0, so an input without labels is nothing to warn of.
        if (expression.operands().stream().noneMatch(operand -> operand.operator() == Operator.UNLABELLED)) {
            Use useOfOperands = useOfOperands(expression);
            for (Expression operand : expression.operands()) {
                collect(rule, operand, useOfOperands);
            }
        }
    }

    private static Use useOfOperands(Expression expression) {
        boolean text = false;
        boolean number = false;
        for (Expression operand : expression.operands()) {
            boolean literal = operand.operator() == Operator.LITERAL;
            boolean id = operand.operator() == Operator.PROPERTY && OF_EVERY_EDGE.contains(operand.name());
            text |= (literal && !(operand.value() instanceof BigDecimal || operand.value() instanceof Span))
                    || (id && !operand.name().equals("time"));
            number |= literal || id || !operand.operands().isEmpty();
        }
        return switch (expression.operator()) {
            case PLUS, MINUS, TIMES, DIVIDED_BY -> Use.NUMBER;
            case LESS, AT_MOST -> text ? Use.ORDERED_AS_TEXT : number ? Use.NUMBER : Use.ORDERED;
            case EQUAL, IN -> text ? Use.READ : Use.EQUATED;
            case IS_NULL -> Use.PRESENCE;
            default -> Use.READ;
        };
    }

    /** Lets an input lack a property, as a service must: one rule may not keep edges from the others. */
    public Needs lenient() {
        strict = false;
        return this;
    }

    boolean areStrict() {
        return strict;
    }

    Map<String, Need> ofEdges() {
        return ofEdges;
    }

    Map<String, Need> ofVertices() {
        return ofVertices;
    }

    boolean edgeLabels() {
        return edgeLabels;
    }

    Set<String> askedEdgeLabels() {
        return askedEdgeLabels;
    }

    boolean vertexLabels() {
        return vertexLabels;
    }

    /** Says that a property is not among some columns, and suggests the nearest. */
    static String lacking(String property, Need need, List<String> columns) {
        String problem = "the rule " + Texts.quote(need.rule()) + " reads " + need.element() + "." + property
                + ", but there is no such column; ";
        Optional<String> nearest = Spelling.nearest(property, columns);
        return problem
                + nearest.map(name -> "did you mean " + Texts.quote(name) + "? ")
                        .orElse("")
                + (columns.isEmpty()
                        ? "this format has no properties"
                        : "the columns are " + Columns.list(columns) + ", and --rename OLD=" + property
                                + " gives one that name");
    }
}
