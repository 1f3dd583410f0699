package org.chronomatch.oracle;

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
public record Scenario(List<Fact> stream, Shape shape, long window, boolean tiesByArrival, boolean unique) {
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

    /** A pattern edge or path. A null label fits any. */
    public record Link(int source, int target, boolean directed, int minHops, int maxHops, String label) {}

    /** The images of the pattern's vertices, and for each link its data edges. */
    public record Found(List<String> vertices, List<List<Fact>> hops) {
        public List<Fact> facts() {
            return hops.stream().flatMap(List::stream).toList();
        }
    }

    /** One condition, said twice: to the engine, and to the oracle. */
    public record Rule(Expression expression, Predicate<Found> holds) {}

    /** {@code distinct} is a vertex, or -1 to count matches. */
    public record Grouped(List<Integer> vertices, int distinct, int threshold) {}

    /** A pattern. A null vertex label fits any; {@code grouped} may be null. */
    public record Shape(
            List<String> vertexLabels,
            List<Link> links,
            List<List<Integer>> order,
            List<Rule> rules,
            Grouped grouped) {}

    public Scenario withStream(List<Fact> facts) {
        return new Scenario(facts, shape, window, tiesByArrival, unique);
    }

    public Ties ties() {
        return tiesByArrival ? Ties.ARRIVAL : Ties.STRICT;
    }

    public TemporalPattern pattern() {
        TemporalPattern.Builder builder = TemporalPattern.builder().within(window);
        for (int i = 0; i < shape.vertexLabels().size(); i++) {
            builder.vertex("v" + i);
            if (shape.vertexLabels().get(i) != null) {
                builder.label("v" + i, shape.vertexLabels().get(i));
            }
        }
        for (int i = 0; i < shape.links().size(); i++) {
            Link link = shape.links().get(i);
            PatternEdge edge = PatternEdge.of("e" + i, "v" + link.source(), "v" + link.target());
            edge = link.maxHops() > 1 ? edge.repeated(link.minHops(), link.maxHops()) : edge;
            builder.edge(link.directed() ? edge : edge.undirected());
            if (link.label() != null) {
                builder.label("e" + i, link.label());
            }
        }
        shape.order().forEach(pair -> builder.before("e" + pair.get(0), "e" + pair.get(1)));
        shape.rules().forEach(rule -> builder.where(rule.expression()));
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
