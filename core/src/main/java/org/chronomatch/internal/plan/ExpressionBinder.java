package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.value.Use;

/** Compiles what is read from a whole match of one query. */
final class ExpressionBinder {
    private final Query query;
    private final QueryGraph graph;
    private final ColumnSet columns;

    ExpressionBinder(Query query, QueryGraph graph, ColumnSet columns) {
        this.query = query;
        this.graph = graph;
        this.columns = columns;
    }
    /** What has a value for each hop becomes a list. */
    Term oneValue(Expression expression) {
        List<Expression> copies = graph.hops.copies(expression);
        Expression value = graph.hops.variesByHop(expression) ? Expression.listOf(copies) : copies.get(0);
        return graph.compilerFor(value).compile(value);
    }

    /** @param fromColumns whether a bare count needs it too, which keeps no edges if it can do without */
    List<BoundExpression> bind(Expression expression, Use use, boolean fromColumns) {
        List<BoundExpression> bound = new ArrayList<>();
        for (Expression copy : graph.hops.copies(expression)) {
            Set<String> named = new LinkedHashSet<>(copy.elements());
            addWholePaths(expression, named);
            if (copy.hasSubquery()) {
                addWholeMatch(named);
            }
            long edges = 0;
            List<Integer> vertices = new ArrayList<>();
            for (String element : named) {
                if (graph.edgeNames().contains(element)) {
                    edges |= 1L << graph.edge(element).slot();
                } else {
                    vertices.add(graph.vertexNames.indexOf(element));
                }
            }
            boolean isVertexId = edges == 0
                    && copy.operator() == Operator.PROPERTY
                    && copy.name().equals("id");
            boolean isIdentity = isVertexId || copy.operator() == Operator.VERTEX || copy.operator() == Operator.EDGE;
            Term term =
                    (fromColumns ? graph.compilerFor(copy, columns) : graph.compilerFor(copy)).compileFor(use, copy);
            // An aggregate takes an argument that names nothing, such as 1, once for each match.
            long needed = named.isEmpty() ? query.allEdges() : edges | (isIdentity ? 0 : term.slots());
            Footprint footprint = Footprint.ofEdges(query, needed);
            int[] numbers = new int[vertices.size()];
            for (int i = 0; i < numbers.length; i++) {
                numbers[i] = vertices.get(i);
                footprint = footprint.plus(Footprint.ofVertex(query, numbers[i]));
            }
            bound.add(new BoundExpression(term, edges, numbers, isIdentity, footprint));
        }
        return bound;
    }

    /** {@code size(p)} has become a number, and still names every hop. */
    private void addWholePaths(Expression expression, Set<String> named) {
        if (expression.operator() == Operator.HOPS) {
            named.addAll(graph.hops.namesIn(expression.element()));
        }
        expression.operands().forEach(operand -> addWholePaths(operand, named));
    }

    /** A subquery has a value for each match. Its edges tell one from another, but for the way in which an undirected edge runs. */
    private void addWholeMatch(Set<String> named) {
        for (long rest = graph.subqueries.slots(); rest != 0; rest &= rest - 1) {
            Query.Arc arc = query.arc(Bits.first(rest));
            named.add(arc.name());
            if (!arc.directed()) {
                named.add(query.vertexName(arc.source()));
            }
        }
    }
}
