package org.chronomatch.language;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.antlr.v4.runtime.Token;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;

/** Reads the vertices and edges after {@code MATCH}, or in one pair of braces. */
final class ChainReader {
    private static final int MAX_EDGES = 64;

    final Set<String> vertices = new LinkedHashSet<>();
    final List<PatternEdge> edges = new ArrayList<>();

    private final Names names;
    private final ConditionReader conditions;
    private final Map<RuleParser.FillerContext, String> fillers = new LinkedHashMap<>();
    private int hops;

    ChainReader(List<RuleParser.ChainContext> chains, Names names, ConditionReader conditions) {
        this.names = names;
        this.conditions = conditions;
        for (RuleParser.ChainContext chain : chains) {
            String from = readVertex(chain.vertex(0));
            for (int i = 0; i < chain.edge().size(); i++) {
                String to = readVertex(chain.vertex(i + 1));
                readEdge(chain.edge(i), from, to);
                from = to;
            }
        }
    }

    private String readVertex(RuleParser.VertexContext vertex) {
        String name = names.declareVertex(vertex.filler().variable());
        vertices.add(name);
        fillers.put(vertex.filler(), name);
        return name;
    }

    private void readEdge(RuleParser.EdgeContext edge, String from, String to) {
        if (edge.left != null && edge.right != null) {
            throw names.error(edge, "an edge has at most one arrowhead; write -[x]- for either direction");
        }
        RuleParser.RepetitionContext bounds = edge.repetition();
        RuleParser.TimesContext times = edge.times();
        if (bounds != null && times != null) {
            throw names.error(bounds, "an edge is taken several TIMES or is a path, and not both; keep one");
        }
        String name = names.declareEdge(
                edge.filler() == null ? null : edge.filler().variable(), bounds != null || times != null);
        PatternEdge single = edge.left != null ? PatternEdge.of(name, to, from) : PatternEdge.of(name, from, to);
        PatternEdge turned = edge.left == null && edge.right == null ? single.undirected() : single;
        PatternEdge whole = bounds != null ? repeat(turned, bounds) : times != null ? repeat(turned, times) : turned;
        hops += whole.isOpenEnded() ? whole.minHops() : whole.maxHops();
        if (hops > MAX_EDGES) {
            throw names.error(edge, "this edge is past the limit of 64 pattern edges; make the pattern smaller");
        }
        edges.add(whole);
        if (edge.filler() != null) {
            fillers.put(edge.filler(), name);
        }
    }

    private PatternEdge repeat(PatternEdge edge, RuleParser.RepetitionContext bounds) {
        int min = bound(bounds.min);
        int max = bounds.max == null ? min : bound(bounds.max);
        return names.at(
                bounds,
                () -> bounds.comma != null && bounds.max == null ? edge.repeatedAtLeast(min) : edge.repeated(min, max));
    }

    private PatternEdge repeat(PatternEdge edge, RuleParser.TimesContext times) {
        int count = bound(times.count);
        return names.at(times, () -> edge.times(count));
    }

    private int bound(Token token) {
        String digits = token.getType() == RuleParser.PARAMETER
                ? conditions
                        .values()
                        .parameter(token, ParameterReader.Place.VALUE)
                        .toString()
                : token.getText();
        if (!digits.matches("[0-9]{1,18}")) {
            throw names.error(token, "write a whole number of up to 18 digits here");
        }
        return (int) Math.min(Long.parseLong(digits), Integer.MAX_VALUE);
    }

    /** Refuses an edge between two vertices that only declared loops could play, since it would never match. */
    void checkLoops() {
        fillers.forEach((filler, name) -> {
            List<String> labels = filler.labels().stream()
                    .flatMap(own -> own.label().stream())
                    .map(label -> Names.unquote(label.getText()))
                    .toList();
            boolean links = edges.stream()
                    .anyMatch(edge -> edge.name().equals(name) && !edge.source().equals(edge.target()));
            if (links && labels.stream().noneMatch(label -> label.matches("['\"@].*")) && names.areAllLoops(labels)) {
                throw names.error(
                        filler,
                        "this edge is declared with both ends the same, so it cannot join two vertices; write it as (h)-[x]->(h)");
            }
        });
    }

    /** The labels and the properties in braces. They wait for all names, since one may be compared with a later element. */
    List<Expression> inlineConditions() {
        List<Expression> all = new ArrayList<>();
        fillers.forEach((filler, name) -> {
            for (RuleParser.LabelsContext labels : filler.labels()) {
                names.checkLabels(name, labels);
                all.add(conditions.labels(name, labels));
            }
            if (filler.properties() != null) {
                filler.properties().property().forEach(property -> all.add(conditions.property(name, property)));
            }
        });
        return all;
    }
}
