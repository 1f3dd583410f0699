package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.condition.Binding;
import org.chronomatch.internal.condition.Binding.Part;
import org.chronomatch.internal.condition.ColumnSet;
import org.chronomatch.internal.condition.Gap;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;

/** Builds the query for one choice of path lengths, and puts each condition where it can be tested first. */
final class QueryBuilder {
    private static final int MAX_COPIES_OF_CONDITION = 4096;

    private final TemporalPattern pattern;
    private final TimeScale scale;
    private final Ties ties;
    private final long window;
    private final ColumnSet columns;

    private final List<String> vertexNames;
    private final List<Query.Arc> arcs = new ArrayList<>();
    private final Map<String, Binding> wholes = new HashMap<>();
    private final List<List<Term>> testsOfEdge = new ArrayList<>();
    private final List<Query.Condition> conditions = new ArrayList<>();
    private final List<Query.Lag> lags = new ArrayList<>();
    private final long[] later = new long[Long.SIZE];

    QueryBuilder(TemporalPattern pattern, TimeScale scale, Ties ties, long window, ColumnSet columns) {
        this.columns = columns;
        this.pattern = pattern;
        this.scale = scale;
        this.ties = ties;
        this.window = window;
        vertexNames = new ArrayList<>(pattern.vertices());
    }

    /** Builds the query, and notes where each condition went. */
    Query build(int[] hops, RoleTests roles, Map<Expression, Placement> placements) {
        for (int i = 0; i < hops.length; i++) {
            addHops(pattern.edges().get(i), hops[i]);
        }
        Joins joins = new Joins(arcs.size());
        for (Expression condition : pattern.conditions()) {
            if (condition.operator() == Expression.Operator.BEFORE) {
                later[whole(condition.element()).lastSlot()] |=
                        1L << whole(condition.name()).slot();
            } else {
                placements.put(condition, place(condition, joins));
            }
        }
        TemporalOrder order = new TemporalOrder(Arrays.copyOf(later, arcs.size()));
        List<List<AccessPath>> paths = joins.paths();
        for (int edge = 0; edge < arcs.size(); edge++) {
            Query.Arc arc = arcs.get(edge);
            long predecessors = predecessorsToCheck(edge, order, paths);
            int kind = roles.kindOf(
                    testsOfEdge.get(edge), arc.directed(), arc.source() == arc.target(), predecessors != 0);
            arcs.set(edge, new Query.Arc(arc.name(), arc.source(), arc.target(), arc.directed(), kind, predecessors));
        }
        return new Query(vertexNames, arcs, order, conditions, lags, paths);
    }

    /**
     * The earlier edges at the ends of one that can be looked up from it. The check pays only if the edge is itself sought
     * later, and needs a kind of its own, which the queries of a path cannot spare.
     */
    private long predecessorsToCheck(int edge, TemporalOrder order, List<List<AccessPath>> paths) {
        boolean oneQuery = pattern.edges().stream().allMatch(own -> own.minHops() == own.maxHops());
        if (!oneQuery || (order.later(edge) == 0 && pattern.grouping().isEmpty())) {
            return 0;
        }
        Query.Arc arc = arcs.get(edge);
        long predecessors = 0;
        for (long rest = order.earlier(edge); rest != 0; rest &= rest - 1) {
            Query.Arc earlier = arcs.get(Bits.first(rest));
            boolean touches = !Collections.disjoint(
                    List.of(arc.source(), arc.target()), List.of(earlier.source(), earlier.target()));
            if (touches && paths.get(Bits.first(rest)).stream().anyMatch(path -> Bits.has(path.partners(), edge))) {
                predecessors |= Long.lowestOneBit(rest);
            }
        }
        return predecessors;
    }

    private void addHops(PatternEdge edge, int hops) {
        wholes.put(edge.name(), new Binding(arcs.size(), arcs.size() + hops - 1, Part.EDGE));
        int from = vertexNames.indexOf(edge.source());
        for (int hop = 0; hop < hops; hop++) {
            int to = vertexNames.indexOf(edge.target());
            if (hop < hops - 1) {
                to = vertexNames.size();
                vertexNames.add(edge.name() + "." + (hop + 1));
                later[arcs.size()] |= 1L << (arcs.size() + 1);
            }
            String name = edge.isPath() ? edge.name() + "[" + hop + "]" : edge.name();
            arcs.add(new Query.Arc(name, from, to, edge.isDirected(), -1, 0));
            testsOfEdge.add(new ArrayList<>());
            from = to;
        }
    }

    private Placement place(Expression condition, Joins joins) {
        List<Gap> gaps = Gap.in(condition, wholes.keySet(), scale);
        for (Gap gap : gaps) {
            addLags(gap);
        }
        if (!gaps.isEmpty()) {
            return Placement.TIME_RANGE;
        }
        List<String> vertices = new ArrayList<>(condition.elements());
        vertices.removeAll(wholes.keySet());
        if (vertices.size() == 1 && condition.elements().size() == 1) {
            addToEachEdgeAt(vertices.get(0), condition);
            return Placement.ON_ARRIVAL;
        }
        Placement placement = Placement.ON_ARRIVAL;
        for (Map<String, Binding> names : choicesOfHop(condition)) {
            bindVertices(vertices, names);
            Term term = new TermCompiler(names, wholes, scale).compile(condition);
            if (Bits.atMostOne(term.slots())) {
                testsOfEdge
                        .get(term.slots() == 0 ? 0 : Bits.first(term.slots()))
                        .add(term);
            } else {
                Term onColumns = new TermCompiler(names, wholes, scale)
                        .readingFrom(columns)
                        .compile(condition);
                conditions.add(new Query.Condition(onColumns, term.slots()));
                placement = joins.add(onColumns) ? Placement.LOOKED_UP : Placement.IN_SEARCH;
            }
        }
        return placement;
    }

    private Binding whole(String edge) {
        return requireNonNull(wholes.get(edge));
    }

    /** The edges of a match are less than a window apart, so a bound beyond that always holds or never does. */
    private void addLags(Gap gap) {
        BigInteger limit = BigInteger.valueOf(window);
        long atLeast = gap.atLeast().min(limit).max(limit.negate()).longValueExact();
        // The hops of a path are in order, so what holds for the two nearest hops holds for all.
        int from = whole(gap.from()).lastSlot();
        int to = whole(gap.to()).slot();
        if (atLeast > 0) {
            later[from] |= 1L << to;
        }
        if (atLeast != -window && !(atLeast == 1 && ties == Ties.STRICT)) {
            lags.add(new Query.Lag(from, to, atLeast));
        }
    }

    private void addToEachEdgeAt(String vertexName, Expression condition) {
        int vertex = vertexNames.indexOf(vertexName);
        for (int edge = 0; edge < arcs.size(); edge++) {
            Query.Arc arc = arcs.get(edge);
            if (arc.source() == vertex) {
                addTest(edge, condition, vertexName, Part.SOURCE);
            }
            if (arc.target() == vertex) {
                addTest(edge, condition, vertexName, Part.TARGET);
            }
        }
    }

    private void addTest(int edge, Expression condition, String vertexName, Part part) {
        testsOfEdge
                .get(edge)
                .add(new TermCompiler(Map.of(vertexName, Binding.of(edge, part)), wholes, scale).compile(condition));
    }

    /** A condition on a path holds for every hop: one binding of its edges' names for each combination of hops. */
    private List<Map<String, Binding>> choicesOfHop(Expression condition) {
        List<Map<String, Binding>> choices = List.of(new HashMap<>());
        for (String element : condition.elements()) {
            Binding whole = wholes.get(element);
            if (whole == null) {
                continue;
            }
            List<Map<String, Binding>> longer = new ArrayList<>();
            for (Map<String, Binding> choice : choices) {
                for (int slot = whole.slot(); slot <= whole.lastSlot(); slot++) {
                    Map<String, Binding> names = new HashMap<>(choice);
                    names.put(element, Binding.of(slot, Part.EDGE));
                    longer.add(names);
                }
            }
            if (longer.size() > MAX_COPIES_OF_CONDITION) {
                throw new PatternException("one condition reads too many paths at once; split it: " + condition);
            }
            choices = longer;
        }
        return choices;
    }

    /** Reads each vertex from an edge that the condition reads anyway, or else from one that has most of the others. */
    private void bindVertices(List<String> vertices, Map<String, Binding> names) {
        long read = 0;
        for (Binding binding : names.values()) {
            read |= 1L << binding.slot();
        }
        for (String name : vertices) {
            int vertex = vertexNames.indexOf(name);
            int best = -1;
            int bestScore = -1;
            for (int edge = 0; edge < arcs.size(); edge++) {
                Query.Arc arc = arcs.get(edge);
                String other = vertexNames.get(arc.source() == vertex ? arc.target() : arc.source());
                int score = Bits.has(read, edge) ? 2 : vertices.contains(other) ? 1 : 0;
                if ((arc.source() == vertex || arc.target() == vertex) && score > bestScore) {
                    best = edge;
                    bestScore = score;
                }
            }
            read |= 1L << best;
            names.put(name, Binding.of(best, arcs.get(best).source() == vertex ? Part.SOURCE : Part.TARGET));
        }
    }
}
