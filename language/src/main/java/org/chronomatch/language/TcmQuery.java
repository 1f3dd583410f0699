package org.chronomatch.language;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.TemporalPattern;

/** Reads the queries of the paper's authors: {@code t # s ID}, {@code v ID LABEL}, {@code e SOURCE TARGET LABEL}, {@code b I J}. */
final class TcmQuery {
    private final PatternText source;
    private final TemporalPattern.Builder builder = TemporalPattern.builder();
    private final Map<Long, Integer> lineOfVertex = new LinkedHashMap<>();
    private final Set<Long> touched = new HashSet<>();
    private final List<Expression> order = new ArrayList<>();
    private int edges;
    private int line;
    private int lastOrderLine;

    TcmQuery(PatternText source) {
        this.source = source;
    }

    static boolean isOne(PatternText source) {
        for (String line : source.text().split("\n", 100)) {
            String text = line.strip();
            if (!text.isEmpty() && !text.startsWith("#")) {
                return text.startsWith("t ")
                        || text.startsWith("t\t")
                        || text.startsWith("t#")
                        || text.startsWith("v ");
            }
        }
        return false;
    }

    TemporalPattern parse(String name) {
        for (String text :
                source.text().replace("\r\n", "\n").replace('\r', '\n').split("\n", -1)) {
            line++;
            List<String> words = new ArrayList<>(List.of(text.replace('\t', ' ').split(" ", -1)));
            words.removeIf(String::isEmpty);
            if (!words.isEmpty() && !words.get(0).startsWith("#")) {
                read(words);
            }
        }
        TemporalPattern.Builder ordered = build(builder.name(name), lineOfLoneVertex()).toBuilder();
        order.forEach(ordered::where);
        return build(ordered, lastOrderLine);
    }

    /** The graph is built before its order, so that a fault of either is given its own line. */
    private TemporalPattern build(TemporalPattern.Builder parts, int lineOfFault) {
        try {
            return parts.build();
        } catch (PatternException e) {
            throw source.error(lineOfFault, 1, String.valueOf(e.getMessage()));
        }
    }

    private int lineOfLoneVertex() {
        lineOfVertex.keySet().removeAll(touched);
        return lineOfVertex.isEmpty() ? 1 : lineOfVertex.values().iterator().next();
    }

    private void read(List<String> words) {
        String kind = words.get(0);
        if (kind.equals("v") && words.size() == 3) {
            long vertex = number(words.get(1));
            if (lineOfVertex.put(vertex, line) != null) {
                throw error("vertex " + vertex + " is declared twice; keep one 'v' line");
            }
            builder.vertex("v" + vertex).where(label("v" + vertex, words.get(2)));
        } else if (kind.equals("e") && words.size() == 4) {
            if (edges == Long.SIZE) {
                throw error("the query is past the limit of 64 pattern edges; make it smaller");
            }
            String edge = "e" + edges++;
            builder.edge(edge, vertex(words.get(1)), vertex(words.get(2))).where(label(edge, words.get(3)));
        } else if (kind.equals("b") && words.size() == 3) {
            order.add(Expression.before(edge(words.get(1)), edge(words.get(2))));
            lastOrderLine = line;
        } else if (kind.equals("e") && words.size() == 5) {
            throw error(
                    "this edge has a time, so this is a data graph and not a query; check the order of the arguments");
        } else if (!kind.startsWith("t") || !lineOfVertex.isEmpty()) {
            throw error("expected 'v ID LABEL', 'e SOURCE TARGET LABEL' or 'b EDGE EDGE', and one query in a file;"
                    + " complete or remove the line");
        }
    }

    private String vertex(String word) {
        if (!lineOfVertex.containsKey(number(word))) {
            throw error("the edge names the undeclared vertex " + word + "; add a line 'v " + word + " LABEL' above");
        }
        touched.add(number(word));
        return "v" + number(word);
    }

    private String edge(String word) {
        if (number(word) < 0 || number(word) >= edges) {
            throw error("there is no edge " + word + "; the 'e' lines above are numbered from 0 to " + (edges - 1));
        }
        return "e" + number(word);
    }

    /** Whatever has no label has label 0. */
    private Expression label(String element, String word) {
        Expression has = Expression.hasLabel(element, Long.toString(number(word)));
        return number(word) == 0 ? Expression.anyOf(List.of(has, Expression.unlabelled(element))) : has;
    }

    private long number(String word) {
        try {
            return Long.parseLong(word);
        } catch (NumberFormatException e) {
            throw error(
                    PatternText.quote(word) + " is no whole number, as the ids and labels of a query are; correct it");
        }
    }

    private PatternException error(String problem) {
        return source.error(line, 1, problem);
    }
}
