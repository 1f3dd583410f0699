package org.chronomatch.analysis;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import org.chronomatch.internal.condition.Accessors;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.TemporalPattern;

/** The properties and labels that a pattern names, which its input should have. */
public final class References {
    private final Map<String, String> edgeProperties = new LinkedHashMap<>();
    private final Map<String, String> vertexProperties = new LinkedHashMap<>();
    private final Set<String> edgeLabels = new TreeSet<>();
    private boolean vertexLabels;

    public References(TemporalPattern pattern) {
        for (Expression condition : pattern.conditions()) {
            collect(pattern, condition);
        }
    }

    private void collect(TemporalPattern pattern, Expression expression) {
        boolean ofVertex = pattern.vertices().contains(expression.element());
        if (expression.operator() == Operator.HAS_LABEL && ofVertex) {
            vertexLabels = true;
        } else if (expression.operator() == Operator.HAS_LABEL) {
            edgeLabels.add(expression.name());
        } else if (expression.operator() == Operator.PROPERTY && !Accessors.isBuiltIn(expression.name(), ofVertex)) {
            (ofVertex ? vertexProperties : edgeProperties).putIfAbsent(expression.name(), expression.element());
        }
        if (!allowsNoLabel(expression)) {
            for (Expression operand : expression.operands()) {
                collect(pattern, operand);
            }
        }
    }

    /** A TCM query takes no label for label 0, so it asks nothing of an input without labels. */
    private static boolean allowsNoLabel(Expression expression) {
        for (Expression operand : expression.operands()) {
            if (operand.operator() == Operator.UNLABELLED) {
                return true;
            }
        }
        return false;
    }

    /** Each property of an edge, with the first pattern edge that it is read from. */
    public Map<String, String> edgeProperties() {
        return Collections.unmodifiableMap(edgeProperties);
    }

    /** Each property of a vertex, with the first pattern vertex that it is read from. */
    public Map<String, String> vertexProperties() {
        return Collections.unmodifiableMap(vertexProperties);
    }

    public Set<String> edgeLabels() {
        return Collections.unmodifiableSet(edgeLabels);
    }

    public boolean hasVertexLabels() {
        return vertexLabels;
    }
}
