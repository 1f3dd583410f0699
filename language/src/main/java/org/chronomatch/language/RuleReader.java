package org.chronomatch.language;

import java.util.ArrayList;
import java.util.List;
import org.antlr.v4.runtime.CharStreams;
import org.antlr.v4.runtime.CommonTokenStream;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.atn.PredictionMode;
import org.chronomatch.language.grammar.RuleLexer;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** Builds a pattern from the parse tree of a rule. Its conditions are the {@link ConditionReader}'s part. */
final class RuleReader {
    private static final int MAX_NESTING = 100;
    private static final int MAX_EDGES = 64;

    /** A parse tree takes some hundred bytes a token, so this keeps the largest within a small heap. */
    private static final int MAX_TOKENS = 100_000;

    private final Names names;
    private final ConditionReader conditions;
    private final TemporalPattern.Builder builder = TemporalPattern.builder();
    private final List<Runnable> inlineConditions = new ArrayList<>();
    private int hops;

    private RuleReader(Names names) {
        this.names = names;
        conditions = new ConditionReader(names);
    }

    static TemporalPattern parse(String name, PatternText text) {
        PatternText source = new PatternText(text.text().replace("\r\n", "\n").replace('\r', '\n'));
        CommonTokenStream tokens = new CommonTokenStream(new RuleLexer(CharStreams.fromString(source.text())));
        Names names = new Names(source);
        checkLimits(tokens, names);
        RuleParser parser = new RuleParser(tokens);
        parser.getInterpreter().setPredictionMode(PredictionMode.SLL);
        parser.removeErrorListeners();
        parser.addErrorListener(new SyntaxErrors(source));
        return new RuleReader(names).read(name, parser.pattern());
    }

    /** Before the parser, which would recurse as deep as the text is nested. */
    private static void checkLimits(CommonTokenStream tokens, Names names) {
        int depth = 0;
        int negations = 0;
        for (Token token; (token = tokens.LT(1)).getType() != Token.EOF; tokens.consume()) {
            String text = token.getText();
            depth = Math.max(
                    0,
                    depth + (text.equals("(") || text.equals("[") ? 1 : text.equals(")") || text.equals("]") ? -1 : 0));
            negations = token.getType() == RuleLexer.NOT ? negations + 1 : 0;
            if (depth + negations > MAX_NESTING) {
                throw names.error(token, "the pattern is past the limit of nesting 100 deep; flatten it");
            }
            if (token.getTokenIndex() == MAX_TOKENS) {
                throw names.error(
                        token,
                        "the pattern is past the limit of 100,000 words and signs, or of 64 pattern"
                                + " edges; keep long lists in a table of vertices, and test a column of that");
            }
            names.reserve(text);
        }
        tokens.seek(0);
    }

    private TemporalPattern read(String name, RuleParser.PatternContext rule) {
        for (RuleParser.ChainContext chain : rule.chain()) {
            String from = readVertex(chain.vertex(0));
            for (int i = 0; i < chain.edge().size(); i++) {
                String to = readVertex(chain.vertex(i + 1));
                readEdge(chain.edge(i), from, to);
                from = to;
            }
        }
        names.at(rule.chain(rule.chain().size() - 1), builder.name(name)::build);
        inlineConditions.forEach(Runnable::run);
        if (rule.expression() != null) {
            builder.where(conditions.condition(rule.expression()));
        }
        if (rule.within() != null) {
            RuleParser.QuantityContext window = rule.within().quantity();
            Span span = conditions.span(rule.within().minus != null, window);
            names.at(window, () -> builder.within(span));
        }
        if (rule.grouping() != null) {
            builder.groupBy(readGrouping(rule.grouping()));
        }
        return names.at(rule.expression() != null ? rule.expression() : rule, builder::build);
    }

    private String readVertex(RuleParser.VertexContext vertex) {
        String name = names.declareVertex(vertex.filler().variable());
        builder.vertex(name);
        readFiller(name, vertex.filler());
        return name;
    }

    private void readEdge(RuleParser.EdgeContext edge, String from, String to) {
        if (edge.left != null && edge.right != null) {
            throw names.error(edge, "an edge has at most one arrowhead; write -[x]- for either direction");
        }
        String name =
                names.declareEdge(edge.filler() == null ? null : edge.filler().variable());
        PatternEdge single = edge.left != null ? PatternEdge.of(name, to, from) : PatternEdge.of(name, from, to);
        PatternEdge turned = edge.left == null && edge.right == null ? single.undirected() : single;
        RuleParser.RepetitionContext bounds = edge.repetition();
        PatternEdge whole = bounds == null ? turned : repeat(turned, bounds);
        hops += whole.maxHops();
        if (hops > MAX_EDGES) {
            throw names.error(edge, "this edge is past the limit of 64 pattern edges; make the pattern smaller");
        }
        builder.edge(whole);
        if (edge.filler() != null) {
            readFiller(name, edge.filler());
        }
    }

    private PatternEdge repeat(PatternEdge edge, RuleParser.RepetitionContext bounds) {
        int min = (int) Math.min(wholeNumber(bounds.min), Integer.MAX_VALUE);
        int max = bounds.max == null ? min : (int) Math.min(wholeNumber(bounds.max), Integer.MAX_VALUE);
        return names.at(bounds, () -> edge.repeated(min, max));
    }

    /** A property in braces may be compared with an element that is declared further on, so these wait. */
    private void readFiller(String name, RuleParser.FillerContext filler) {
        inlineConditions.add(() -> {
            filler.labels().forEach(labels -> builder.where(conditions.labels(name, labels)));
            if (filler.properties() != null) {
                filler.properties().property().forEach(property -> builder.where(conditions.property(name, property)));
            }
        });
    }

    private Grouping readGrouping(RuleParser.GroupingContext clause) {
        String[] vertices = clause.variable().stream().map(names::vertex).toArray(String[]::new);
        Grouping grouping = names.at(clause, () -> Grouping.by(vertices));
        RuleParser.HavingContext having = clause.having();
        if (having == null) {
            return grouping;
        }
        long threshold = wholeNumber(having.NUMBER().getSymbol())
                + (having.bound.getText().equals(">") ? 1 : 0);
        String distinct = having.variable() == null ? null : names.vertex(having.variable());
        return names.at(
                having,
                () -> distinct == null
                        ? grouping.havingMatches(threshold)
                        : grouping.havingDistinct(distinct, threshold));
    }

    private long wholeNumber(Token token) {
        if (!token.getText().matches("[0-9]{1,18}")) {
            throw names.error(token, "write a whole number of up to 18 digits here");
        }
        return Long.parseLong(token.getText());
    }
}
