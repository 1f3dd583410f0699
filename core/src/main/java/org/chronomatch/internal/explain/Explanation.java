package org.chronomatch.internal.explain;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.QueryDag;
import org.chronomatch.internal.plan.Symmetry;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.EdgeDeclaration;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** What became of a pattern: its order, its operators, what a hub will slow, and its query DAG. */
public final class Explanation {
    /** Longer paths only repeat what shorter ones show. */
    private static final int MOST_EDGES_SHOWN = 8;

    private Explanation() {}

    /** As plain text, with the rows and times of a profile if there is one. */
    public static String text(Plan plan, @Nullable Profile profile) {
        TemporalPattern pattern = plan.pattern();
        StringBuilder text = new StringBuilder();
        line(text, "Pattern", pattern.name());
        line(
                text,
                "Window",
                pattern.window()
                        .map(Span::toString)
                        .orElse(
                                pattern.lacksWindow()
                                        ? "none yet; give WITHIN or --window"
                                        : "none, so matches do not expire"));
        list(
                text,
                "From records",
                pattern.declarations().stream().map(EdgeDeclaration::toString).toList());
        line(
                text,
                "Vertices",
                String.join(", ", pattern.vertices()) + (pattern.sharesVertices() ? ", which may coincide" : ""));
        list(text, "Edges", pattern.edges().stream().map(PatternEdge::toString).toList());
        pattern.grouping().ifPresent(grouping -> line(text, "Groups", grouping.toString()));
        list(
                text,
                "Returns",
                pattern.returned().entrySet().stream()
                        .map(value -> value.getValue() + " AS " + value.getKey())
                        .toList());
        int shown = plan.queries().size() - 1;
        while (shown > 0 && plan.queries().get(shown).edgeCount() > MOST_EDGES_SHOWN) {
            shown--;
        }
        Query query = plan.queries().get(shown);
        if (plan.queries().size() > 1) {
            line(
                    text,
                    "Queries",
                    plan.queries().size() + ", one for each length of the paths; one of " + query.edgeCount()
                            + " edges is shown");
        }
        list(text, "Order", order(query));
        list(
                text,
                "Absences",
                pattern.absences().stream().map(Absence::toString).toList());
        if (!pattern.absences().isEmpty()) {
            line(
                    text,
                    "Occurs",
                    switch (plan.timing().decision()) {
                        case AT_ARRIVAL -> "at its newest edge, since each absent edge is before one of the match";
                        case AFTER_NEWEST -> "when the window of NOT EXISTS has passed since its newest edge";
                        case AFTER_OLDEST -> "a window after its oldest edge, and expires a window later";
                    });
        }
        list(text, "Plan", OperatorTree.of(plan, shown, profile));
        list(text, "At a hub", HubWarnings.of(plan, shown));
        Symmetry symmetry = plan.symmetry(shown);
        if (!symmetry.keepsAll()) {
            line(
                    text,
                    "Unique",
                    symmetry.size() + " symmetries broken in the search"
                            + (symmetry.hasOtherRepeats() ? "; other repeats are checked match by match" : ""));
        }
        QueryDag dag = QueryDag.best(query);
        line(text, "DAG", "root " + query.vertexName(dag.vertexAt(0)) + ", score " + dag.score());
        list(text, "", dagEdges(dag));
        return text.toString();
    }

    private static List<String> order(Query query) {
        List<String> pairs = new ArrayList<>();
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            for (long rest = query.order().justLater(edge); rest != 0; rest &= rest - 1) {
                pairs.add(query.arc(edge).name() + " BEFORE "
                        + query.arc(Bits.first(rest)).name());
            }
        }
        return pairs.isEmpty() ? List.of("none") : pairs;
    }

    private static List<String> dagEdges(QueryDag dag) {
        Query query = dag.query();
        List<String> edges = new ArrayList<>();
        for (int place = 0; place < query.vertexCount(); place++) {
            for (long rest = dag.childEdges(dag.vertexAt(place)); rest != 0; rest &= rest - 1) {
                int edge = Bits.first(rest);
                edges.add(query.vertexName(dag.parent(edge)) + " -> " + query.vertexName(dag.child(edge)) + " by "
                        + query.arc(edge).name());
            }
        }
        return edges;
    }

    static String names(Query query, long edges, String separator) {
        return IntStream.range(0, query.edgeCount())
                .filter(edge -> Bits.has(edges, edge))
                .mapToObj(edge -> query.arc(edge).name())
                .collect(Collectors.joining(separator));
    }

    private static void line(StringBuilder text, String title, String value) {
        text.append(title).append(" ".repeat(14 - title.length())).append(value).append('\n');
    }

    private static void list(StringBuilder text, String title, List<String> values) {
        for (int i = 0; i < values.size(); i++) {
            line(text, i == 0 ? title : "", values.get(i));
        }
    }

    /** As a Graphviz graph: the pattern with its longest paths, beside its order. */
    public static String dot(Plan plan) {
        Query query = plan.queries().get(plan.queries().size() - 1);
        QueryDag dag = QueryDag.best(query);
        StringBuilder dot = new StringBuilder("digraph " + quote(plan.pattern().name()) + " {\n");
        dot.append(
                "  subgraph cluster_pattern {\n    label=" + quote("pattern (DAG score " + dag.score() + ")") + ";\n");
        for (int vertex = 0; vertex < query.vertexCount(); vertex++) {
            dot.append("    v" + vertex + " [label=" + quote(query.vertexName(vertex))
                    + (vertex == dag.vertexAt(0) ? ", peripheries=2" : "") + "];\n");
        }
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            Query.Arc arc = query.arc(edge);
            dot.append("    v" + arc.source() + " -> v" + arc.target() + " [label=" + quote(arc.name())
                    + (arc.directed() ? "" : ", dir=none") + "];\n");
        }
        dot.append("  }\n  subgraph cluster_order {\n    label=\"order\";\n");
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            dot.append("    e" + edge + " [label=" + quote(query.arc(edge).name()) + ", shape=box];\n");
            for (long rest = query.order().justLater(edge); rest != 0; rest &= rest - 1) {
                dot.append("    e" + edge + " -> e" + Bits.first(rest) + " [style=dashed];\n");
            }
        }
        return dot.append("  }\n}\n").toString();
    }

    private static String quote(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"").replace("\n", "\\n") + '"';
    }
}
