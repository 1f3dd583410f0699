package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Use;
import org.jspecify.annotations.Nullable;

/** All that one query reads from a whole match: for {@code RETURN}, or for the keys and aggregates of its group. */
public final class BoundExpressions {
    private final QueryGraph graph;
    private final ColumnSet columns;
    private final List<Term> returned = new ArrayList<>();
    private final List<BoundExpression> keys = new ArrayList<>();
    private final List<Term> shared = new ArrayList<>();
    private final List<List<BoundExpression>> measures = new ArrayList<>();
    /** Those that decide whether a group is open. */
    private final List<Term> tested = new ArrayList<>();

    BoundExpressions(TemporalPattern pattern, @Nullable GroupPlan groups, QueryGraph graph, ColumnSet columns) {
        this.graph = graph;
        this.columns = columns;
        if (groups == null) {
            pattern.returned().values().forEach(value -> returned.add(oneValue(value)));
            return;
        }
        for (Expression key : pattern.grouping().orElseThrow().keys()) {
            keys.add(readings(key, Use.EQUATED, true).get(0));
            addTested(keys.get(keys.size() - 1), true);
        }
        for (Expression value : groups.sharedValues()) {
            shared.add(oneValue(value));
        }
        tested.addAll(shared.subList(0, groups.testedSharedValues()));
        for (GroupPlan.Measure measure : groups.measures()) {
            boolean isTested = measures.size() < groups.testedMeasures();
            Expression argument = measure.argument();
            List<BoundExpression> own = argument == null
                    ? List.of()
                    : readings(argument, measure.aggregate().use(), isTested);
            measures.add(own);
            for (BoundExpression reading : isTested ? own : List.<BoundExpression>of()) {
                addTested(reading, measure.aggregate() == Aggregate.COUNT);
            }
        }
    }

    /** @param identityWillDo whether a vertex or an edge is only told from others, for which its id is not read */
    private void addTested(BoundExpression reading, boolean identityWillDo) {
        if (!(reading.isIdentity() && identityWillDo)) {
            tested.add(reading.term());
        }
    }

    /** What has a value for each hop becomes a list. */
    private Term oneValue(Expression expression) {
        List<Expression> copies = graph.hops.copies(expression);
        Expression value = graph.hops.variesByHop(expression) ? Expression.listOf(copies) : copies.get(0);
        return graph.compilerFor(value).compile(value);
    }

    /** @param fromColumns whether a bare count needs it too, which keeps no edges if it can do without */
    private List<BoundExpression> readings(Expression expression, Use use, boolean fromColumns) {
        List<BoundExpression> readings = new ArrayList<>();
        for (Expression copy : graph.hops.copies(expression)) {
            Set<String> named = new LinkedHashSet<>(copy.elements());
            addWholePaths(expression, named);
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
            TermCompiler compiler = graph.compilerFor(copy);
            Term term = (fromColumns ? compiler.readingFrom(columns) : compiler).compileFor(use, copy);
            readings.add(new BoundExpression(
                    term, edges, vertices.stream().mapToInt(Integer::intValue).toArray(), isIdentity));
        }
        return readings;
    }

    /** {@code size(p)} has become a number, and still names every hop. */
    private void addWholePaths(Expression expression, Set<String> named) {
        if (expression.operator() == Operator.HOPS) {
            named.addAll(graph.hops.namesIn(expression.element()));
        }
        expression.operands().forEach(operand -> addWholePaths(operand, named));
    }

    /** The values of {@code RETURN}, in a pattern without groups. */
    public List<Term> returned() {
        return returned;
    }

    public List<BoundExpression> keys() {
        return keys;
    }

    /** One for each of {@link GroupPlan#sharedValues}. */
    public List<Term> shared() {
        return shared;
    }

    /** For each of {@link GroupPlan#measures}: its argument, once for each hop if that reads a path. */
    public List<List<BoundExpression>> measures() {
        return measures;
    }

    /** What is worked out even where groups are only counted. */
    public List<Term> tested() {
        return tested;
    }
}
