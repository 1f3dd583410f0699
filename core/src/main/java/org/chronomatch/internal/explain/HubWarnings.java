package org.chronomatch.internal.explain;

import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.BoundExpressions;
import org.chronomatch.internal.plan.Footprint;
import org.chronomatch.internal.plan.GroupStrategy;
import org.chronomatch.internal.plan.JoinOrder;
import org.chronomatch.internal.plan.JoinOrder.Step;
import org.chronomatch.internal.plan.JoinOrder.Width;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.ScalarSubquery;
import org.chronomatch.internal.plan.SubqueryPlan;
import org.chronomatch.pattern.PatternEdge;

/** Where the time or the memory for one arrival grows with the number of edges at a vertex, so that a hub costs their square. */
final class HubWarnings {
    private final Plan plan;
    private final int index;
    private final Query query;
    private final BoundExpressions expressions;
    private final Set<String> warnings = new LinkedHashSet<>();

    private HubWarnings(Plan plan, int index) {
        this.plan = plan;
        this.index = index;
        query = plan.queries().get(index);
        expressions = plan.expressions(index);
    }

    static List<String> of(Plan plan, int index) {
        HubWarnings own = new HubWarnings(plan, index);
        if (plan.pattern().isSequence()) {
            own.addSteps();
        } else {
            for (long rest = JoinOrder.seeds(plan, own.query); rest != 0; rest &= rest - 1) {
                own.addSearchFrom(Long.lowestOneBit(rest));
            }
        }
        plan.tests(index).antiJoins().forEach(antiJoin -> own.addInnerSearch(antiJoin, true));
        for (ScalarSubquery subquery : plan.tests(index).subqueries()) {
            if (!subquery.slides()) {
                own.addInnerSearch(subquery.branches().get(0).plan(), subquery.measure() == null);
            }
        }
        if (plan.route() == null && plan.pattern().edges().stream().anyMatch(PatternEdge::isOpenEnded)) {
            own.warnings.add(
                    "time: each length of an open-ended path is searched by itself, unless the whole pattern is one chain in order of time; an upper bound is faster");
        }
        return List.copyOf(own.warnings);
    }

    private static String nameOf(Step step) {
        return step.query().arc(step.edge()).name();
    }

    /** A run waits under its vertices and one value. */
    private void addSteps() {
        for (int step = 1; step < query.edgeCount(); step++) {
            List<Query.Condition> own = new Step(query, step, Bits.all(step), Width.ALL).conditions();
            if (!own.isEmpty()
                    && own.stream().allMatch(condition -> condition.equated().isEmpty())) {
                warnings.add("time: " + own.get(0).term().expression()
                        + " is tested on each run that waits at a hub; only an equality is looked up");
            }
        }
    }

    /** @param stopsAtFirst whether one inner match is enough */
    private void addInnerSearch(SubqueryPlan inner, boolean stopsAtFirst) {
        for (Step step : JoinOrder.from(inner.query(), query.allEdges())) {
            addConditions(step);
            addIfLeadsOn(step);
            if (!stopsAtFirst && step.isWide() && !step.leadsOn()) {
                warnings.add(
                        "time: a subquery reads each of a hub's edges as " + nameOf(step)
                                + " for each match; it would be kept up to date with one edge, tied to the match only by equalities and time");
            }
        }
    }

    private void addSearchFrom(long seed) {
        List<Step> steps = JoinOrder.from(query, seed);
        steps.forEach(this::addConditions);
        steps.forEach(this::addIfLeadsOn);
        List<Step> wide = steps.stream().filter(Step::isWide).toList();
        if (!wide.isEmpty() && plan.pattern().grouping().isPresent()) {
            addGroups(wide);
        } else if (!wide.isEmpty()) {
            boolean multiplies = wide.size() == 1
                    && !plan.testsWholeMatches()
                    && !wide.get(0).leadsOn();
            warnings.add("time: each of a hub's edges may be " + nameOf(wide.get(wide.size() - 1))
                    + " in a match of its own" + (multiplies ? ", which is quick only to count" : "")
                    + "; tie it to another edge by a value, or add GROUP BY");
        }
    }

    private void addConditions(Step step) {
        for (Query.Condition condition : step.conditions()) {
            if (step.isWide() && !Bits.has(condition.lookedUp(), step.edge())) {
                warnings.add("time: " + condition.term().expression()
                        + " only filters; an equality or a band between the same edges would be looked up");
            }
        }
        if (step.width() == Width.ONE_SIDED) {
            warnings.add("time: " + nameOf(step)
                    + " is bounded on one side only, so a look-up may give most of a hub's edges");
        }
        boolean isDivisor = step.query().accessPaths(step.edge()).stream()
                .flatMap(path -> path.joins().stream())
                .map(AccessPath.Join::divisor)
                .anyMatch(divisor -> divisor != null && divisor.slot() == step.edge());
        if (isDivisor) {
            warnings.add(
                    "time: " + nameOf(step)
                            + " gives a divisor, and is not looked up while one in the window is negative; multiply by it instead");
        }
    }

    private void addIfLeadsOn(Step step) {
        if (step.isWide() && step.leadsOn()) {
            // The hops of a route are all alike, and share one warning.
            String role = plan.route() != null ? "a hop" : nameOf(step);
            warnings.add("time: each of a hub's edges may be tried as " + role
                    + ", to see what lies behind it; narrow it by a label, a value or a gap in time");
        }
    }

    /** @param wide the steps of one search that read all of a hub's edges */
    private void addGroups(List<Step> wide) {
        GroupStrategy strategy = plan.groupStrategy();
        BitSet gated = new BitSet();
        strategy.gate().stream()
                .filter(gate -> gate.measure() != GroupStrategy.ANY_MATCH)
                .forEach(gate -> gated.set(gate.measure()));
        boolean hasOtherSide = strategy.gate().stream().anyMatch(gate -> gate.countedVertex() >= 0);
        boolean showsKeys = expressions
                .keyFootprint()
                .isWithin(Footprint.ofEdges(query, wide.get(0).before()));
        if (!strategy.gate().isEmpty() && !showsKeys && !hasOtherSide && pairsUp(gated, wide)) {
            warnings.add(
                    "time: an edge at a hub adds to a group for each of the hub's other edges; group by the hub, or by what the last edge shows");
        }
        BitSet kept = strategy.keptMeasures(false, false);
        if (pairsUp(expressions.keyFootprint(), wide) && !hasOtherSide) {
            warnings.add(
                    "memory: there may be a group for each pair of edges through a hub; group by less, or add a threshold on count(DISTINCT ...) of the vertex between");
        } else if (!kept.isEmpty() && !hasOtherSide && pairsUp(kept, wide)) {
            warnings.add(
                    "time and memory: an aggregate takes each of a hub's edges into the group of each other one; aggregate an edge that has the keys");
        }
        if (!showsKeys
                && kept.stream()
                        .anyMatch(measure -> expressions.measures().get(measure).isEmpty())) {
            warnings.add(
                    "time: count(*) visits each match of a group that the last edge does not show; count an edge or a vertex instead");
        }
        if (plan.testsWholeMatches()) {
            warnings.add(
                    "time: where NOT EXISTS or a subquery rules out most matches, each of a hub's edges is tried as "
                            + nameOf(wide.get(0)));
        }
    }

    private boolean pairsUp(BitSet measures, List<Step> wide) {
        return expressions.footprintsOf(measures).stream().anyMatch(footprint -> pairsUp(footprint, wide));
    }

    /** Whether a search for a footprint needs the far side of a wide step, and cannot pass over the edges there once it has seen them. */
    private boolean pairsUp(Footprint sought, List<Step> wide) {
        long prunable = plan.groupStrategy().prunableEdges(index, sought);
        Step first = wide.get(0);
        return !sought.isWithin(Footprint.ofEdges(query, first.before()))
                && wide.stream()
                        .anyMatch(step -> !Bits.has(prunable, step.edge())
                                && !sought.isWithin(Footprint.ofEdges(query, step.before())));
    }
}
