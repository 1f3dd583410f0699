package org.chronomatch.io.write;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.IntStream;
import org.chronomatch.Match;
import org.chronomatch.graph.Attributes;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;

/** The properties that a rule reads. They say why it has alerted, so they are shown with its events. */
public final class ReadProperties {
    /** These are shown anyway. */
    private static final Set<String> BUILT_IN = Set.of("id", "time", "source", "target", "label");

    /** In the order of the rule's text, by the vertex, edge or path. */
    private final Map<String, Set<String>> byElement = new LinkedHashMap<>();

    private final Set<String> summed = new LinkedHashSet<>();
    private final TemporalPattern rule;

    public ReadProperties(TemporalPattern rule) {
        this.rule = rule;
        rule.expressions().forEach(this::collect);
    }

    private void collect(Expression expression) {
        if (isProperty(expression)) {
            byElement
                    .computeIfAbsent(expression.element(), element -> new LinkedHashSet<>())
                    .add(expression.name());
        } else if (expression.operator() == Expression.Operator.AGGREGATE
                && expression.name().equals("sum")
                && isProperty(expression.operands().get(0))) {
            summed.add(expression.operands().get(0).name());
        }
        expression.operands().forEach(this::collect);
    }

    private static boolean isProperty(Expression expression) {
        return expression.operator() == Expression.Operator.PROPERTY && !BUILT_IN.contains(expression.name());
    }

    /** Their names, in lower case. */
    public List<String> names() {
        return byElement.values().stream().flatMap(Set::stream).distinct().toList();
    }

    /** The names of those that it adds up. */
    public List<String> summed() {
        return List.copyOf(summed);
    }

    /** Every key that {@link #in} can give. */
    List<String> columns() {
        List<String> columns = new ArrayList<>();
        for (String vertex : rule.vertices()) {
            of(vertex).forEach(name -> columns.add(vertex + "." + name));
        }
        for (PatternEdge edge : rule.edges()) {
            for (String hop : namesOfHops(edge)) {
                of(edge.name()).forEach(name -> columns.add(hop + "." + name));
            }
        }
        return columns;
    }

    /** As events name them. */
    static List<String> namesOfHops(PatternEdge edge) {
        return edge.isPath()
                ? IntStream.range(0, edge.maxHops())
                        .mapToObj(hop -> edge.name() + "[" + hop + "]")
                        .toList()
                : List.of(edge.name());
    }

    /** Those that a match has, under keys such as {@code x.amount}. */
    Map<String, Object> in(Match match) {
        if (byElement.isEmpty()) {
            return Map.of();
        }
        Map<String, Object> values = new LinkedHashMap<>();
        match.vertices().forEach((name, vertex) -> add(name, of(name), vertex.properties(), values));
        match.edges()
                .forEach((name, edge) -> add(
                        name,
                        of(
                                name.endsWith("]") && !byElement.containsKey(name)
                                        ? name.substring(0, Math.max(0, name.lastIndexOf('[')))
                                        : name),
                        edge.properties(),
                        values));
        return values;
    }

    private Set<String> of(String element) {
        return byElement.getOrDefault(element, Set.of());
    }

    private static void add(String element, Set<String> names, Attributes properties, Map<String, Object> values) {
        for (String name : names) {
            Object value = properties.get(name);
            if (value != null) {
                values.put(element + "." + name, value);
            }
        }
    }
}
