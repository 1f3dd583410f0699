package org.chronomatch.report;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.ReadProperties;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Severity;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** What the pages have to know of a rule to show its alerts. */
public final class RuleCard {
    private RuleCard() {}

    /** What it says about itself, and which properties it reads and sums. */
    public static Map<String, @Nullable Object> notesOf(TemporalPattern rule) {
        ReadProperties read = new ReadProperties(rule);
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("description", rule.notes().description());
        fields.put("severity", rule.notes().severity().map(Severity::toString).orElse(null));
        fields.put("tags", rule.notes().tags());
        fields.put("reads", read.names());
        fields.put("sums", read.summed());
        return fields;
    }

    /** Those notes, and what it takes to draw the rule. */
    static Map<String, @Nullable Object> of(TemporalPattern rule) {
        Map<String, @Nullable Object> fields = notesOf(rule);
        fields.put("name", rule.name());
        fields.put("text", rule.toString().replaceAll(" (MATCH|WHERE|AND|WITHIN|GROUP BY|RETURN) ", "\n$1 "));
        fields.put("window", rule.window().map(Span::toString).orElse(""));
        fields.put("grouping", rule.grouping().map(Grouping::toString).orElse(""));
        fields.put(
                "order",
                rule.conditions().stream()
                        .filter(RuleCard::isOrder)
                        .map(Expression::toString)
                        .toList());
        fields.put("edges", rule.edges().stream().map(RuleCard::describe).toList());
        return fields;
    }

    private static boolean isOrder(Expression condition) {
        return condition.operator() == Expression.Operator.BEFORE
                || condition.toString().matches("\\S+\\.time < \\S+\\.time");
    }

    private static Map<String, Object> describe(PatternEdge edge) {
        String hops = edge.isPath() ? " {" + edge.minHops() + "," + edge.maxHops() + "}" : "";
        return new TreeMap<>(Map.of(
                "source",
                edge.source(),
                "target",
                edge.target(),
                "undirected",
                !edge.isDirected(),
                "label",
                edge.name() + hops));
    }
}
