package org.chronomatch.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import org.antlr.v4.runtime.BaseErrorListener;
import org.antlr.v4.runtime.Parser;
import org.antlr.v4.runtime.RecognitionException;
import org.antlr.v4.runtime.Recognizer;
import org.antlr.v4.runtime.Token;
import org.antlr.v4.runtime.misc.IntervalSet;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.text.Spelling;
import org.jspecify.annotations.Nullable;

/** Ends the parse at the first syntax error, and says in plain words what was expected and what was likely meant. */
final class SyntaxErrors extends BaseErrorListener {
    private static final int MAX_EXPECTED = 8;
    private static final List<String> KEYWORDS = List.of(
            "MATCH",
            "WHERE",
            "WITHIN",
            "GROUP",
            "HAVING",
            "DISTINCT",
            "BEFORE",
            "AFTER",
            "CONTAINS",
            "STARTS",
            "AND",
            "RETURN",
            "EXISTS",
            "PARAM",
            "SEQUENCE",
            "TIMES");

    private final PatternText source;

    SyntaxErrors(PatternText source) {
        this.source = source;
    }

    @Override
    public void syntaxError(
            Recognizer<?, ?> recognizer,
            Object offending,
            int line,
            int column,
            String message,
            @Nullable RecognitionException cause) {
        Parser parser = (Parser) recognizer;
        Token token = (Token) offending;
        Token previous =
                token.getTokenIndex() == 0 ? token : parser.getTokenStream().get(token.getTokenIndex() - 1);
        String found = token.getType() == Token.EOF
                ? "the pattern ends too soon"
                : PatternText.quote(token.getText()) + " is not expected here";
        String hint = hint(token, previous, parser);
        int at = token.getType() == Token.EOF && token.getTokenIndex() > 0
                ? previous.getCharPositionInLine() + previous.getText().length()
                : column;
        throw source.error(
                token.getType() == Token.EOF ? previous.getLine() : line,
                at + 1,
                found + "; " + (hint != null ? hint : expected(parser)));
    }

    private static @Nullable String hint(Token token, Token previous, Parser parser) {
        String text = token.getText().toUpperCase(Locale.ROOT);
        String rule = parser.getRuleInvocationStack().get(0);
        String likely = token.getType() == RuleParser.NAME && text.length() > 2
                ? Spelling.nearest(text, KEYWORDS).orElse(null)
                : null;
        return switch (text) {
            case "'", "\"", "`" ->
                "this quote is not closed on its line; if the text ends in a backslash, put @ before it, as in @'C:\\temp\\'";
            case "\u2018", "\u2019", "\u201C", "\u201D" -> "use plain quotes, as in 'text'";
            case "&", "|" -> "write AND or OR; || joins texts";
            case "#" -> "comments start with //";
            case "RETURN" -> "RETURN comes last, after WITHIN, GROUP BY and HAVING";
            case "WITH" -> "there is no WITH; name values with LET, and aggregate with GROUP BY and HAVING";
            case "LET" -> "LET comes between MATCH and WHERE";
            case "ORDER" -> "there is no ORDER BY; events come in order of time, and collect() is sorted";
            case "OPTIONAL" ->
                "there is no OPTIONAL MATCH; write two rules, or for what must be missing, NOT EXISTS { ... }";
            case "LIMIT", "SKIP" -> "a rule has no " + text + ", for its stream has no end; --limit N stops a run";
            case "UNWIND" -> "there is no UNWIND; test the elements of a list with any, all or none";
            case "UNION" -> "there is no UNION; put several rules in one folder";
            case "SELECT" -> "a rule starts with MATCH, and names its values last, with RETURN";
            case "$" -> "a parameter is written $name, with a letter first";
            case "BETWEEN" -> "write two comparisons, as in 10 <= x.amount <= 20";
            case "HAVING" -> "HAVING comes after GROUP BY";
            default -> {
                if (token.getTokenIndex() == 0) {
                    yield "a rule starts with MATCH, as in MATCH (a)-[x]->(b) WITHIN 1 hour; if this is the data, check the order of the arguments";
                } else if (rule.equals("repetition")
                        || (text.equals("*") && parser.getRuleInvocationStack().contains("edge"))) {
                    yield "a path has its bounds after its arrow: *2..5 is written (a)-[p]->{2,5}(b), and *2.. is {2,}";
                } else if (previous.getType() == RuleParser.RETURN && (text.equals("*") || text.equals("DISTINCT"))) {
                    yield "every event has its whole match, so RETURN only adds values; for one event a key, use GROUP BY";
                } else if (text.equals("AS") || text.equals("EXISTS") || previous.getType() == RuleParser.EXISTS) {
                    yield text.equals("AS")
                            ? "only the values after RETURN are named with AS; before WHERE, write LET name = value"
                            : "write NOT EXISTS { (b)-[r]->(a) WHERE x BEFORE r }";
                } else if (text.equals("WHERE")
                        && parser.getRuleInvocationStack().contains("chain")) {
                    yield "conditions go in one WHERE, after all of MATCH";
                } else if (previous.getText().equals("-") && (text.equals(">") || text.equals("-"))) {
                    yield rule.equals("edge")
                            ? "an edge is written -[x]->, <-[x]-, -[x]- or -->"
                            : "a pattern in a condition is written NOT EXISTS { (b)-->(a) }, and comments start with //";
                } else if (rule.equals("edge")) {
                    yield "an edge is written -[x]->, <-[x]-, -[x]- or -->";
                } else if (text.equals("=") && previous.getText().equals("=")) {
                    yield "one = compares";
                }
                yield likely == null ? null : "did you mean " + likely + "?";
            }
        };
    }

    private static String expected(Parser parser) {
        IntervalSet types = parser.getExpectedTokens();
        if (types.contains(RuleParser.NUMBER) && types.contains(RuleParser.TRUE) && !types.contains(RuleParser.MATCH)) {
            return "write a value, such as x.amount, 10 or 'text'";
        }
        List<String> names = new ArrayList<>();
        for (int type : types.toList()) {
            names.add(type == Token.EOF ? "the end" : parser.getVocabulary().getDisplayName(type));
        }
        if (names.contains("NAME")) {
            names.removeIf(name -> name.matches("'?[A-Z_]+'?"));
            names.add(0, "a name (in `back-quotes` if it is a keyword)");
        }
        names.replaceAll(name -> name.equals("NUMBER") ? "a number" : name);
        return names.size() > MAX_EXPECTED
                ? "check for a missing operator, AND or bracket before it"
                : "write " + String.join(" or ", names);
    }
}
