package org.chronomatch.internal.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.GroupStrategy;
import org.chronomatch.internal.plan.JoinOrder;
import org.chronomatch.internal.plan.MatchTests;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.Profile.Stage;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.ScalarSubquery;
import org.chronomatch.internal.plan.SubqueryPlan;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.jspecify.annotations.Nullable;

/** A plan as the tree of its operators. Rows flow from the leaves to the root. */
final class OperatorTree {
    /**
     * One operator.
     *
     * @param account what a {@link Profile} knows it by
     */
    private record Operator(String title, Object account, List<String> details, List<Operator> inputs) {}

    private final Plan plan;
    private final Query query;

    private OperatorTree(Plan plan, Query query) {
        this.plan = plan;
        this.query = query;
    }

    /** The lines for one query of a plan. */
    static List<String> of(Plan plan, int index, @Nullable Profile profile) {
        OperatorTree tree = new OperatorTree(plan, plan.queries().get(index));
        List<String> lines = new ArrayList<>();
        print(tree.output(tree.filtered(plan.tests(index), tree.joins())), "", profile, lines);
        return lines;
    }

    private static void print(Operator operator, String indent, @Nullable Profile profile, List<String> lines) {
        Profile.Account account = profile == null ? null : profile.of(operator.account());
        lines.add(indent
                + operator.title()
                + (account == null
                        ? ""
                        : String.format(Locale.ROOT, "  (%,d rows, %.2f s)", account.rows, account.nanos / 1e9)));
        operator.details()
                .forEach(detail -> lines.add(indent + (operator.inputs().isEmpty() ? "    " : "  | ") + detail));
        operator.inputs().forEach(input -> print(input, indent + "  ", profile, lines));
    }

    private Operator joins() {
        List<String> tests = new ArrayList<>();
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            tests.addAll(testsOnArrival(query, edge));
        }
        long seeds = JoinOrder.seeds(plan, query);
        Operator scan = new Operator("Scan", Stage.SCAN, tests, List.of());
        if (plan.pattern().isSequence()) {
            List<String> steps =
                    new ArrayList<>(List.of(Explanation.names(query, query.allEdges(), ", then the next ")));
            query.terms().forEach(condition -> steps.add("only if: " + condition.expression()));
            return new Operator("Sequence", Stage.SEED, steps, List.of(scan));
        }
        Operator tree =
                new Operator("Seed " + Explanation.names(query, seeds, " or "), Stage.SEED, List.of(), List.of(scan));
        if (plan.route() != null) {
            tree = new Operator(
                    "Corridor",
                    Stage.SEED,
                    List.of("one search for the edges that lie on a path of any length"),
                    List.of(tree));
        }
        for (JoinOrder.Step step : JoinOrder.from(query, Long.lowestOneBit(seeds))) {
            tree = join(step, List.of(), List.of(tree));
        }
        return tree;
    }

    /** Edges of one kind share their tests, which name the first of them. */
    private List<String> testsOnArrival(Query query, int edge) {
        String name = query.arc(edge).name();
        List<String> tests = new ArrayList<>();
        plan.roles().testsOf(query.kind(edge)).forEach(test -> tests.add("as " + name + ": " + test.expression()));
        if (query.arc(edge).predecessors() != 0) {
            tests.add("as " + name + ": only after a fitting "
                    + Explanation.names(query, query.arc(edge).predecessors(), " and "));
        }
        return tests;
    }

    private Operator join(JoinOrder.Step step, List<String> tests, List<Operator> inputs) {
        Query own = step.query();
        Query.Arc arc = own.arc(step.edge());
        List<String> details = new ArrayList<>(tests);
        for (Query.Lag lag : own.lags(step.edge())) {
            if (Bits.has(step.before(), lag.from() + lag.to() - step.edge()) && lag.atLeast() != 1 - plan.window()) {
                details.add("range: " + own.arc(lag.to()).name() + ".time - "
                        + own.arc(lag.from()).name() + ".time >= "
                        + plan.frame()
                                .scale()
                                .toUnits(lag.atLeast())
                                .stripTrailingZeros()
                                .toPlainString());
            }
        }
        for (Query.Condition condition : step.conditions()) {
            details.add((Bits.has(condition.lookedUp(), step.edge()) ? "index: " : "filter: ")
                    + condition.term().expression());
        }
        String kind = switch (step.width()) {
            case PAIR -> "ExpandInto";
            case NARROW, ONE_SIDED -> "IndexLookup";
            case ALL -> "Expand";
        };
        String title = kind + " (" + own.vertexName(arc.source()) + ")-[" + arc.name()
                + (arc.directed() ? "]->(" : "]-(") + own.vertexName(arc.target()) + ")";
        return new Operator(title, arc.name(), details, inputs);
    }

    private Operator filtered(MatchTests tests, Operator matches) {
        List<Operator> inputs = new ArrayList<>();
        tests.antiJoins().forEach(antiJoin -> inputs.add(search(antiJoin)));
        tests.subqueries().forEach(subquery -> inputs.add(subquery(subquery)));
        if (inputs.isEmpty()) {
            return matches;
        }
        inputs.add(matches);
        List<String> conditions = tests.filters().stream()
                .map(filter -> "filter: " + filter.expression())
                .toList();
        return new Operator(tests.subqueries().isEmpty() ? "AntiJoin" : "Apply", Stage.ANTI_JOIN, conditions, inputs);
    }

    /** Of inner paths, the shortest are shown. */
    private Operator subquery(ScalarSubquery subquery) {
        SubqueryPlan inner = subquery.branches().get(0).plan();
        String firstEdge = inner.query().arc(query.edgeCount()).name();
        List<String> details = List.of(subquery.subquery().toString());
        return subquery.slides()
                ? new Operator("SlidingAggregate", firstEdge, details, List.of())
                : new Operator("Subquery", firstEdge, details, List.of(search(inner)));
    }

    private Operator search(SubqueryPlan inner) {
        List<Operator> tree = List.of();
        for (JoinOrder.Step step : JoinOrder.from(inner.query(), query.allEdges())) {
            List<String> tests = testsOnArrival(inner.query(), step.edge());
            (tree.isEmpty() ? inner.guards() : List.<Term>of())
                    .forEach(guard -> tests.add("only if: " + guard.expression()));
            tree = List.of(join(step, tests, tree));
        }
        return tree.get(0);
    }

    private Operator output(Operator matches) {
        Grouping grouping = plan.pattern().grouping().orElse(null);
        if (grouping == null) {
            return new Operator(
                    "Matches",
                    Stage.OUTPUT,
                    plan.ring() == null
                            ? List.of()
                            : List.of(
                                    "a count takes the ring as pairs of wedges, with none of the steps below and no trouble at a hub"),
                    List.of(matches));
        }
        GroupStrategy strategy = plan.groupStrategy();
        List<GroupPlan.Measure> measures = plan.groups().measures();
        Operator tree = matches;
        if (!strategy.gate().isEmpty()) {
            List<String> thresholds = strategy.gate().stream()
                    .map(gate -> gate.measure() == GroupStrategy.ANY_MATCH
                            ? "any match"
                            : measures.get(gate.measure()).expression() + " >= " + gate.atLeast())
                    .toList();
            tree = new Operator("Gate", Stage.GATE, thresholds, List.of(tree));
        }
        if (strategy.gate().isEmpty() || !strategy.residual().isEmpty()) {
            List<String> tests = strategy.residual().stream()
                    .map(test -> test.expression().toString())
                    .toList();
            tree = new Operator("Aggregate", Stage.AGGREGATE, tests, List.of(tree));
        }
        return new Operator(
                "Groups by "
                        + grouping.keys().stream().map(Expression::toString).collect(Collectors.joining(", ")),
                Stage.OUTPUT,
                List.of(),
                List.of(tree));
    }
}
