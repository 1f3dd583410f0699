package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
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

    private final QueryGraph graph;
    private final ExpressionBinder binder;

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

        this.graph = graph;
        binder = new ExpressionBinder(query, graph, columns);
        if (groups == null) {
            pattern.returned().values().forEach(value -> returned.add(binder.oneValue(value)));
            return;
        }
        for (Expression key : pattern.grouping().orElseThrow().keys()) {
            addKey(binder.bind(key, Use.EQUATED, true).get(0));
        }
        for (Expression value : groups.sharedValues()) {
            shared.add(binder.oneValue(value));
        }
        tested.addAll(shared.subList(0, groups.testedSharedValues()));
        for (GroupPlan.Measure measure : groups.measures()) {
            boolean isTested = measures.size() < groups.testedMeasures();
            String onlyEdge = groups.onlyEdge();
            Expression argument =
                    measure.argument() == null && onlyEdge != null ? Expression.edge(onlyEdge) : measure.argument();
            List<BoundExpression> own = argument == null
                    ? List.of()
                    : binder.bind(argument, measure.aggregate().use(), isTested);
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
        return binder.oneValue(onOneMatch(having)).reads();
    }

    /** @param identityWillDo whether a vertex or an edge is only told from others, for which its id is not read */
    private void addTested(BoundExpression input, boolean identityWillDo) {
        if (!(input.isIdentity() && identityWillDo)) {
            tested.add(input.term());
        }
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
