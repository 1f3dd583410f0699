package org.chronomatch.language;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.EdgeDeclaration;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.Notes;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Subquery;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.text.Digests;
import org.chronomatch.value.LookupTable;

/** Digests the meaning of a rule, by writing it in one form that leaves out all that makes no difference. */
final class Fingerprint {
    /** The operators whose operands may come in any order. */
    private static final Set<Operator> COMMUTATIVE = EnumSet.of(Operator.AND, Operator.OR, Operator.EQUAL);

    private Fingerprint() {}

    static String of(Rule rule) {
        TemporalPattern pattern = rule.pattern();
        String meaning = list(List.of(
                list(pattern.vertices()),
                list(pattern.edges().stream().map(Fingerprint::of).toList()),
                of(pattern.conditions()),
                list(pattern.absences().stream()
                        .map(absence -> of(absence.pattern()))
                        .sorted()
                        .toList()),
                list(pattern.declarations().stream().map(Fingerprint::of).toList()),
                list(pattern.returned().entrySet().stream()
                        .map(value -> list(List.of(value.getKey(), of(value.getValue()))))
                        .toList()),
                pattern.sharesVertices() + (pattern.isSequence() ? " sequence" : ""),
                pattern.toString().matches("(?s).*\\b(hour|weekday|date|month)\\(.*")
                        ? pattern.zone().normalized().getId()
                        : "",
                pattern.window().map(Fingerprint::of).orElse(""),
                pattern.grouping().map(Fingerprint::of).orElse("") + updatesIn(pattern.notes()),
                rule.ties().name(),
                Boolean.toString(rule.isUnique())));
        return Digests.sha256Hex(meaning.getBytes(UTF_8));
    }

    /** Unlike the other notes, these change what the matcher has to keep. */
    private static String updatesIn(Notes notes) {
        return notes.updateEvery().map(Fingerprint::of).orElse("")
                + list(notes.updateWhenDoubled().stream().sorted().toList());
    }

    private static String of(List<Expression> conditions) {
        return list(conditions.stream().map(Fingerprint::of).sorted().distinct().toList());
    }

    private static String of(Subquery inner) {
        return list(List.of(list(inner.edges().stream().map(Fingerprint::of).toList()), of(inner.conditions())))
                + inner.window().map(Fingerprint::of).orElse("");
    }

    private static String of(EdgeDeclaration declaration) {
        return list(List.of(
                declaration.label(),
                of(declaration.source()),
                of(declaration.target()),
                of(declaration.condition().stream().toList())));
    }

    private static String of(PatternEdge edge) {
        String hops =
                edge.isPath() ? edge.minHops() + (edge.hasParallelHops() ? " times " : " to ") + edge.maxHops() : "";
        return list(List.of(edge.name(), edge.source(), edge.target(), Boolean.toString(edge.isDirected()), hops));
    }

    private static String of(Grouping grouping) {
        return list(List.of(list(grouping.keys().stream().map(Fingerprint::of).toList()), of(grouping.condition())));
    }

    private static String of(Expression expression) {
        List<String> operands = new ArrayList<>(
                expression.operands().stream().map(Fingerprint::of).toList());
        if (COMMUTATIVE.contains(expression.operator())) {
            Collections.sort(operands);
        } else if (expression.operator() == Operator.IN) {
            Collections.sort(operands.subList(1, operands.size()));
        }
        String constant = "";
        if (expression.operator() == Operator.LITERAL) {
            constant = expression.value() instanceof Span span ? of(span) : expression.toString();
        } else if (expression.operator() == Operator.AGGREGATE) {
            constant = String.valueOf(expression.value());
        } else if (expression.value() instanceof LookupTable table) {
            constant = table.digest();
        } else if (expression.value() instanceof Subquery subquery) {
            constant =
                    list(List.of(of(subquery), of(subquery.aggregate().stream().toList())));
        }
        return list(List.of(
                expression.operator().name(), expression.element(), expression.name(), constant, list(operands)));
    }

    /** A span of real time differs between two units, and a bare number does not. */
    private static String of(Span span) {
        return span.toUnits(TimeScale.SECONDS).stripTrailingZeros() + " and "
                + span.toUnits(TimeScale.of(TimeUnit.MILLISECONDS)).stripTrailingZeros();
    }

    /** With each item's length before it, so that no two lists give the same text. */
    private static String list(List<String> items) {
        StringBuilder text = new StringBuilder();
        for (String item : items) {
            text.append(item.length()).append(':').append(item);
        }
        return text.toString();
    }
}
