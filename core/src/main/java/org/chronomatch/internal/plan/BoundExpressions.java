package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Use;
import org.jspecify.annotations.Nullable;

/** All that one query reads from a whole match: for {@code RETURN}, or for the keys and aggregates of its group. */
public final class BoundExpressions {
    private final Query query;
    private final QueryGraph graph;
    private final ColumnSet columns;
    private final List<Term> returned = new ArrayList<>();
    private final List<BoundExpression> keys = new ArrayList<>();
    private final List<BoundExpression> valueKeys = new ArrayList<>();
    private final List<Term> shared = new ArrayList<>();
    private final List<List<BoundExpression>> measures = new ArrayList<>();
    /** Those that decide whether a group is open. */
    private final List<Term> tested = new ArrayList<>();

    private Footprint keyFootprint = Footprint.NONE;

    BoundExpressions(
            TemporalPattern pattern, @Nullable GroupPlan groups, Query query, QueryGraph graph, ColumnSet columns) {
        this.query = query;
        this.graph = graph;
        this.columns = columns;
        if (groups == null) {
            pattern.returned().values().forEach(value -> returned.add(oneValue(value)));
            return;
        }
        for (Expression key : pattern.grouping().orElseThrow().keys()) {
            addKey(bind(key, Use.EQUATED, true).get(0));
        }
        for (Expression value : groups.sharedValues()) {
            shared.add(oneValue(value));
        }
        tested.addAll(shared.subList(0, groups.testedSharedValues()));
        for (GroupPlan.Measure measure : groups.measures()) {
            boolean isTested = measures.size() < groups.testedMeasures();
            String onlyEdge = groups.onlyEdge();
            Expression argument =
                    measure.argument() == null && onlyEdge != null ? Expression.edge(onlyEdge) : measure.argument();
            List<BoundExpression> own = argument == null
                    ? List.of()
                    : bind(argument, measure.aggregate().use(), isTested);
            measures.add(own);
            for (BoundExpression input : isTested ? own : List.<BoundExpression>of()) {
                addTested(input, measure.aggregate() == Aggregate.COUNT);
            }
        }
    }

    private void addKey(BoundExpression key) {
        keys.add(key);
        if (!key.isIdentity()) {
            valueKeys.add(key);
        }
        keyFootprint = keyFootprint.plus(key.footprint());
        addTested(key, true);
    }

    /** {@code HAVING} as if it were a condition on one match: an aggregate that gives one of its inputs stands for its argument. */
    private Expression onOneMatch(Expression having) {
        if (having.operator() != Operator.AGGREGATE) {
            return having.withOperands(
                    having.operands().stream().map(this::onOneMatch).toList());
        }
        return switch (requireNonNull(Aggregate.named(having.name()))) {
            case MIN, MAX ->
                graph.hops.variesByHop(having)
                        ? having.operands().get(0).onLastHop()
                        : having.operands().get(0);
            case COUNT, SUM, AVG, STDDEV, MEDIAN -> Expression.literal(0);
            case COLLECT -> Expression.literal(null);
        };
    }

    /** What {@code HAVING} takes the values of a match for, which its terms on a group do not show. */
    public List<Term.Read> readsOfHaving(Expression having) {
        return oneValue(onOneMatch(having)).reads();
    }

    /** @param identityWillDo whether a vertex or an edge is only told from others, for which its id is not read */
    private void addTested(BoundExpression input, boolean identityWillDo) {
        if (!(input.isIdentity() && identityWillDo)) {
            tested.add(input.term());
        }
    }

    /** What has a value for each hop becomes a list. */
    private Term oneValue(Expression expression) {
        List<Expression> copies = graph.hops.copies(expression);
        Expression value = graph.hops.variesByHop(expression) ? Expression.listOf(copies) : copies.get(0);
        return graph.compilerFor(value).compile(value);
    }

    /** @param fromColumns whether a bare count needs it too, which keeps no edges if it can do without */
    private List<BoundExpression> bind(Expression expression, Use use, boolean fromColumns) {
        List<BoundExpression> bound = new ArrayList<>();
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

    /** The values of {@code RETURN}, in a pattern without groups. */
    public List<Term> returned() {
        return returned;
    }

    public List<BoundExpression> keys() {
        return keys;
    }

    /** The keys that are no vertices. */
    public List<BoundExpression> valueKeys() {
        return valueKeys;
    }

    public Footprint keyFootprint() {
        return keyFootprint;
    }

    /** The keys with each argument of some measures, without the footprints that lie within others. There is at least one. */
    public List<Footprint> footprintsOf(BitSet wanted) {
        List<Footprint> widest = new ArrayList<>(List.of(keyFootprint));
        for (int measure = wanted.nextSetBit(0); measure >= 0; measure = wanted.nextSetBit(measure + 1)) {
            for (BoundExpression argument : measures.get(measure)) {
                Footprint own = keyFootprint.plus(argument.footprint());
                if (widest.stream().noneMatch(own::isWithin)) {
                    widest.removeIf(other -> other.isWithin(own));
                    widest.add(own);
                }
            }
        }
        return widest;
    }

    /** One for each of {@link GroupPlan#sharedValues}. */
    public List<Term> shared() {
        return shared;
    }

    /**
     * For each of {@link GroupPlan#measures}: its argument, once for each hop if that reads a path. {@code count(*)} has none,
     * unless a match is just an edge.
     */
    public List<List<BoundExpression>> measures() {
        return measures;
    }

    /** What is worked out even where groups are only counted. */
    public List<Term> tested() {
        return tested;
    }
}
