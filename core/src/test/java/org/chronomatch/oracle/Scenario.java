package org.chronomatch.oracle;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;

/** A stream and a pattern in plain terms of the tests' own, so that the oracle shares no code with the engine. */
public record Scenario(
        List<Fact> stream, Shape shape, long window, boolean tiesByArrival, boolean unique, Clauses clauses) {
    /** A data edge. Its id rises with its arrival. A null amount is missing. */
    public record Fact(
            int id,
            String source,
            String target,
            long time,
            String label,
            List<String> sourceLabels,
            List<String> targetLabels,
            Integer amount,
            Payload payload) {
        public Edge toEdge() {
            Map<String, Object> properties = new HashMap<>(Collections.singletonMap("Amount", amount));
            payload.addTo(properties);
            return Edge.of(
                            Vertex.of(source).withLabels(sourceLabels),
                            Vertex.of(target).withLabels(targetLabels),
                            time)
                    .withId(id)
                    .withLabels(List.of(label))
                    .withProperties(Attributes.of(properties));
        }
    }

    /** A pattern edge or path, which is open-ended if it may have 64 hops. A null label fits any. Parallel hops all join its two ends. */
    public record Link(
            int source, int target, boolean directed, int minHops, int maxHops, String label, boolean parallel) {
        public Link(int source, int target, boolean directed, int minHops, int maxHops, String label) {
            this(source, target, directed, minHops, maxHops, label, false);
        }
    }

    /** The images of the pattern's vertices, for each link its data edges, and the results of the rule's subqueries. */
    public record Found(List<String> vertices, List<List<Fact>> hops, List<Object> results) {
        static final Found NOTHING = new Found(List.of(), List.of(), List.of());

        long newestTime() {
            return facts().stream().mapToLong(Fact::time).max().orElseThrow();
        }

        Fact last(int link) {
            return hops.get(link).get(hops.get(link).size() - 1);
        }

        public List<Fact> facts() {
            return hops.stream().flatMap(List::stream).toList();
        }
    }

    /**
     * One condition, said twice: to the engine, and to the oracle.
     *
     * @param takesParts whether it can be asked of a part of a match, and then minds only what that has
     */
    public record Rule(Expression expression, Predicate<Found> holds, boolean takesParts) {
        public Rule(Expression expression, Predicate<Found> holds) {
            this(expression, holds, false);
        }
    }

    /** {@code distinct} is a vertex, or -1 to count matches. */
    public record Grouped(List<Integer> vertices, int distinct, int threshold) {}

    /** A pattern. A null vertex label fits any; {@code grouped} may be null. */
    public record Shape(
            List<String> vertexLabels, List<Link> links, List<List<Integer>> order, List<Rule> rules, Grouped grouped) {
        List<PatternEdge> edges(int firstLink) {
            List<PatternEdge> edges = new ArrayList<>();
            for (int i = firstLink; i < links.size(); i++) {
                Link link = links.get(i);
                PatternEdge edge = PatternEdge.of("e" + i, "v" + link.source(), "v" + link.target());
                if (link.parallel()) {
                    edge = edge.times(link.maxHops());
                } else if (link.maxHops() > 1) {
                    edge = link.maxHops() == 64
                            ? edge.repeatedAtLeast(link.minHops())
                            : edge.repeated(link.minHops(), link.maxHops());
                }
                edges.add(link.directed() ? edge : edge.undirected());
            }
            return edges;
        }

        List<Expression> conditions(int firstLink) {
            List<Expression> conditions = new ArrayList<>();
            for (int i = firstLink; i < links.size(); i++) {
                if (links.get(i).label() != null) {
                    conditions.add(Expression.hasLabel("e" + i, links.get(i).label()));
                }
            }
            order.forEach(pair -> conditions.add(Expression.before("e" + pair.get(0), "e" + pair.get(1))));
            rules.forEach(rule -> conditions.add(rule.expression()));
            return conditions;
        }
    }

    public Scenario withStream(List<Fact> facts) {
        return new Scenario(facts, shape, window, tiesByArrival, unique, clauses);
    }

    public Ties ties() {
        return tiesByArrival ? Ties.ARRIVAL : Ties.STRICT;
    }

    /** Edges that are drawn from one record have ids that differ only in the last bit. */
    boolean isBefore(Fact first, Fact second) {
        int perRecord = clauses.declarations().isEmpty() ? 1 : 2;
        return tiesByArrival ? first.id() / perRecord < second.id() / perRecord : first.time() < second.time();
    }

    static boolean areNear(long time, long other, long length) {
        return BigInteger.valueOf(time)
                        .subtract(BigInteger.valueOf(other))
                        .abs()
                        .compareTo(BigInteger.valueOf(length))
                < 0;
    }

    public TemporalPattern pattern() {
        TemporalPattern.Builder builder = TemporalPattern.builder().within(window);
        for (int i = 0; i < shape.vertexLabels().size(); i++) {
            builder.vertex("v" + i);
            if (shape.vertexLabels().get(i) != null) {
                builder.label("v" + i, shape.vertexLabels().get(i));
            }
        }
        shape.edges(0).forEach(builder::edge);
        shape.conditions(0).forEach(builder::where);
        clauses.addTo(builder);
        Grouped grouped = shape.grouped();
        if (grouped != null) {
            Grouping by =
                    Grouping.by(grouped.vertices().stream().map(v -> "v" + v).toArray(String[]::new));
            builder.groupBy(
                    grouped.distinct() < 0
                            ? by.havingMatches(grouped.threshold())
                            : by.havingDistinct("v" + grouped.distinct(), grouped.threshold()));
        }
        return builder.build();
    }

    @Override
    public String toString() {
        return pattern() + " ties " + ties() + " unique " + unique + "\n"
                + stream.stream().map(Fact::toString).collect(Collectors.joining("\n"));
    }
}
