package org.chronomatch.pattern;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.pattern.Expression.Operator;

/** Refuses a pattern that has no meaning, and says why. What its expressions may read is for the {@link NameChecker}. */
final class PatternChecker {
    private final TemporalPattern pattern;

    PatternChecker(TemporalPattern pattern) {
        this.pattern = pattern;
    }

    void check() {
        List<Expression> conditions =
                pattern.isSequence() ? both(orderOfSteps(), pattern.conditions()) : pattern.conditions();
        NameChecker names = checkGraph(pattern.edges(), conditions);
        for (Subquery inner : pattern.innerPatterns()) {
            NameChecker innerNames =
                    checkGraph(both(pattern.edges(), inner.edges()), both(conditions, inner.conditions()));
            inner.aggregate().ifPresent(innerNames::checkAggregate);
        }
        Grouping grouping = pattern.grouping().orElse(null);
        if (grouping != null) {
            grouping.keys().forEach(names::checkKey);
            names.checkOnGroup(grouping.condition(), grouping);
        }
        for (Expression value : pattern.returned().values()) {
            if (grouping != null) {
                names.checkOnGroup(value, grouping);
            } else {
                names.checkOnMatch(value);
            }
        }
        pattern.declarations().forEach(NameChecker::checkOnRecord);
        checkUpdates();
    }

    private void checkUpdates() {
        if (pattern.notes().hasUpdates() && pattern.grouping().isEmpty()) {
            throw new PatternException(
                    "only an open group can be updated, and this rule reports each match; add GROUP BY, or leave @update out");
        }
        for (String name : pattern.notes().updateWhenDoubled()) {
            Expression value = pattern.returned().get(name);
            if (value == null) {
                throw new PatternException("the rule returns no value named '" + name
                        + "'; add one, as in RETURN sum(x.amount) AS " + name);
            } else if (value.operator() == Operator.AGGREGATE && value.name().equals("collect")) {
                throw new PatternException(
                        "'" + name + "' is a list, where one number is wanted; name a count, a sum or a maximum");
            }
        }
    }

    private static <T> List<T> both(List<T> first, List<T> second) {
        List<T> all = new ArrayList<>(first);
        all.addAll(second);
        return all;
    }

    private List<Expression> orderOfSteps() {
        List<Expression> order = new ArrayList<>();
        PatternEdge previous = null;
        for (PatternEdge step : pattern.edges()) {
            if (step.minHops() != step.maxHops()) {
                throw new PatternException("a sequence has a fixed number of steps, and the path '" + step.name()
                        + "' has not; give it one length, such as {" + step.minHops() + "}, or leave SEQUENCE out");
            }
            if (previous != null) {
                order.add(Expression.before(previous.name(), step.name()));
            }
            previous = step;
        }
        return order;
    }

    /** Checks the pattern, alone or with one inner pattern. */
    private NameChecker checkGraph(List<PatternEdge> edges, List<Expression> conditions) {
        Set<String> vertices = new LinkedHashSet<>(pattern.vertices());
        for (PatternEdge edge : edges) {
            vertices.add(edge.source());
            vertices.add(edge.target());
        }
        Map<String, PatternEdge> byName = checkEdges(edges, vertices);
        checkConnected(edges, vertices);
        NameChecker names = new NameChecker(vertices, byName, pattern.declarations());
        Map<String, Set<String>> later = new LinkedHashMap<>();
        byName.keySet().forEach(edge -> later.put(edge, new LinkedHashSet<>()));
        for (Expression condition : conditions) {
            names.checkOnMatch(condition);
            if (condition.operator() == Operator.BEFORE) {
                requireNonNull(later.get(condition.element())).add(condition.name());
            }
        }
        Set<String> cleared = new HashSet<>();
        for (String edge : later.keySet()) {
            checkAcyclic(edge, later, new ArrayList<>(), cleared);
        }
        return names;
    }

    private static Map<String, PatternEdge> checkEdges(List<PatternEdge> edges, Set<String> vertices) {
        Map<String, PatternEdge> byName = new LinkedHashMap<>();
        long hops = 0;
        for (PatternEdge edge : edges) {
            hops += edge.isOpenEnded() ? edge.minHops() : edge.maxHops();
            if (vertices.contains(edge.name()) || byName.put(edge.name(), edge) != null) {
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
        if (vertices.contains("") || byName.containsKey("")) {
            throw new PatternException("a vertex or an edge has an empty name; give it one");
        }
        return byName;
    }

    private void checkConnected(List<PatternEdge> edges, Set<String> vertices) {
        String first = edges.get(0).source();
        Set<String> reached = new HashSet<>(Set.of(first));
        for (boolean grew = true; grew; ) {
            grew = false;
            for (PatternEdge edge : edges) {
                if (reached.contains(edge.source()) || reached.contains(edge.target())) {
                    grew |= reached.add(edge.source());
                    grew |= reached.add(edge.target());
                }
            }
        }
        for (String vertex : vertices) {
            if (!reached.contains(vertex)) {
                throw new PatternException(
                        pattern.vertices().contains(vertex)
                                ? "the pattern is disconnected: no edges lead from '" + first + "' to '" + vertex
                                        + "'; connect the pieces with an edge, or run them as separate patterns"
                                : "a pattern in braces has to share a vertex with the match; use one of "
                                        + String.join(", ", pattern.vertices()) + " in it");
            }
        }
    }

    private static void checkAcyclic(
            String edge, Map<String, Set<String>> later, List<String> trail, Set<String> cleared) {
        int seen = trail.indexOf(edge);
        if (seen >= 0) {
            throw new PatternException("the order has a cycle, so nothing can match: "
                    + String.join(" BEFORE ", trail.subList(seen, trail.size())) + " BEFORE " + edge
                    + "; remove one of these steps");
        }
        if (!cleared.contains(edge)) {
            trail.add(edge);
            for (String next : requireNonNull(later.get(edge))) {
                checkAcyclic(next, later, trail, cleared);
            }
            trail.remove(trail.size() - 1);
            cleared.add(edge);
        }
    }
}
