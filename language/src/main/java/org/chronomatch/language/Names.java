package org.chronomatch.language;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.text.Spelling;
import org.jspecify.annotations.Nullable;

/** The vertices and edges that a rule has declared, and errors at places in its text. */
final class Names {
    private final PatternText source;
    private final Set<String> vertices = new LinkedHashSet<>();
    private final Set<String> edges = new LinkedHashSet<>();
    private final Set<String> reserved = new HashSet<>();
    private int unnamed;

    Names(PatternText source) {
        this.source = source;
    }

    /** Keeps a word of the text from being made up as the name of something unnamed. */
    void reserve(String word) {
        if (word.startsWith("_") || word.startsWith("`_")) {
            reserved.add(unquote(word));
        }
    }

    static String unquote(String name) {
        return name.startsWith("`") ? name.substring(1, name.length() - 1).replace("``", "`") : name;
    }

    String declareVertex(RuleParser.@Nullable VariableContext variable) {
        String name = variable == null ? madeUp("_v") : unquote(variable.getText());
        if (variable != null && edges.contains(name)) {
            throw error(variable, PatternText.quote(name) + " is already an edge; give the vertex another name");
        }
        vertices.add(name);
        return name;
    }

    String declareEdge(RuleParser.@Nullable VariableContext variable) {
        String name = variable == null ? madeUp("_e") : unquote(variable.getText());
        if ((vertices.contains(name) || !edges.add(name)) && variable != null) {
            throw error(variable, "the name " + PatternText.quote(name) + " is used twice; give each edge its own");
        }
        return name;
    }

    private String madeUp(String prefix) {
        do {
            unnamed++;
        } while (reserved.contains(prefix + unnamed));
        return prefix + unnamed;
    }

    /** A vertex or an edge. */
    String element(RuleParser.VariableContext variable) {
        String name = unquote(variable.getText());
        if (vertices.contains(name) || edges.contains(name)) {
            return name;
        }
        List<String> known = Stream.concat(vertices.stream(), edges.stream()).toList();
        throw error(
                variable,
                PatternText.quote(name) + " is not in MATCH; "
                        + Spelling.nearest(name, known)
                                .map(near -> "did you mean " + PatternText.quote(near) + "?")
                                .orElse("use one of " + String.join(", ", known) + ", or put text in 'quotes'"));
    }

    String vertex(RuleParser.VariableContext variable) {
        return among(variable, vertices, "groups are made of vertices");
    }

    String edge(RuleParser.VariableContext variable) {
        return among(variable, edges, "only edges have an order in time");
    }

    private String among(RuleParser.VariableContext variable, Set<String> kind, String reason) {
        String name = element(variable);
        if (!kind.contains(name)) {
            throw error(
                    variable,
                    reason + ", and " + PatternText.quote(name) + " is none; use one of " + String.join(", ", kind));
        }
        return name;
    }

    /** Runs a step of building, and gives its error a place. The step must not read the tree, whose errors have one. */
    <T> T at(ParserRuleContext place, Supplier<T> step) {
        try {
            return step.get();
        } catch (PatternException e) {
            throw error(place, String.valueOf(e.getMessage()));
        }
    }

    PatternException error(ParserRuleContext place, String problem) {
        return error(place.getStart(), problem);
    }

    PatternException error(Token place, String problem) {
        return source.error(place.getLine(), place.getCharPositionInLine() + 1, problem);
    }
}
