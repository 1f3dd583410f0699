package org.chronomatch.pattern;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Refuses a pattern that has no meaning, and says why. */
final class PatternChecker {
    private final TemporalPattern pattern;
    private final Set<String> vertices;

    /** The order as it was written: each edge's name, with the edges said to be later. */
    private final Map<String, Set<String>> later = new LinkedHashMap<>();

    PatternChecker(TemporalPattern pattern) {
        this.pattern = pattern;
        vertices = new HashSet<>(pattern.vertices());
    }

    void check() {
        checkEdges();
        checkConnected();
        for (Expression condition : pattern.conditions()) {
            checkNames(condition);
            if (condition.operator() == Expression.Operator.BEFORE) {
                laterThan(condition.element()).add(condition.name());
            }
        }
        Set<String> cleared = new HashSet<>();
        for (String edge : later.keySet()) {
            checkAcyclic(edge, new ArrayList<>(), cleared);
        }
        if (pattern.grouping().isPresent()) {
            checkGrouping(pattern.grouping().get());
        }
    }

    private void checkEdges() {
        long hops = 0;
        for (PatternEdge edge : pattern.edges()) {
            hops += edge.maxHops();
            if (vertices.contains(edge.name()) || later.put(edge.name(), new LinkedHashSet<>()) != null) {
                throw new PatternException("the name '" + edge.name() + "' is used twice; give each edge its own");
            }
        }
        if (hops == 0) {
            throw new PatternException("the pattern has no edge; add at least one, as in (a)-->(b)");
        }
        if (hops > TemporalPattern.MAX_EDGES) {
            throw new PatternException(
                    "the pattern has up to " + hops + " edges, past the limit of 64 pattern edges; make it smaller");
        }
        if (vertices.contains("") || later.containsKey("")) {
            throw new PatternException("a vertex or an edge has an empty name; give it one");
        }
    }

    private void checkConnected() {
        String first = pattern.edges().get(0).source();
        Set<String> reached = new HashSet<>(Set.of(first));
        for (boolean grew = true; grew; ) {
            grew = false;
            for (PatternEdge edge : pattern.edges()) {
                if (reached.contains(edge.source()) || reached.contains(edge.target())) {
                    grew |= reached.add(edge.source());
                    grew |= reached.add(edge.target());
                }
            }
        }
        for (String vertex : pattern.vertices()) {
            if (!reached.contains(vertex)) {
                throw new PatternException("the pattern is disconnected: no edges lead from '" + first + "' to '"
                        + vertex + "'; connect the pieces with an edge, or run them as separate patterns");
            }
        }
    }

    private void checkNames(Expression expression) {
        String element = expression.element();
        if (expression.operator() == Expression.Operator.BEFORE) {
            laterThan(element);
            laterThan(expression.name());
        } else if (!element.isEmpty() && !vertices.contains(element) && !later.containsKey(element)) {
            throw new PatternException("a condition reads '" + element + "', which the pattern lacks; its vertices are "
                    + pattern.vertices() + " and its edges " + later.keySet());
        }
        for (Expression operand : expression.operands()) {
            checkNames(operand);
        }
    }

    private Set<String> laterThan(String edge) {
        Set<String> edges = later.get(edge);
        if (edges == null) {
            throw new PatternException("BEFORE orders edges, and '" + edge + "' is none; use " + later.keySet());
        }
        return edges;
    }

    private void checkAcyclic(String edge, List<String> trail, Set<String> cleared) {
        int seen = trail.indexOf(edge);
        if (seen >= 0) {
            throw new PatternException("the order has a cycle, so nothing can match: "
                    + String.join(" BEFORE ", trail.subList(seen, trail.size())) + " BEFORE " + edge
                    + "; remove one of these steps");
        }
        if (!cleared.contains(edge)) {
            trail.add(edge);
            for (String next : laterThan(edge)) {
                checkAcyclic(next, trail, cleared);
            }
            trail.remove(trail.size() - 1);
            cleared.add(edge);
        }
    }

    private void checkGrouping(Grouping grouping) {
        List<String> named = new ArrayList<>(grouping.vertices());
        grouping.distinctVertex().ifPresent(named::add);
        for (String vertex : named) {
            if (!vertices.contains(vertex)) {
                throw new PatternException(
                        "groups are made of vertices, and '" + vertex + "' is none; use " + pattern.vertices());
            }
        }
    }
}
