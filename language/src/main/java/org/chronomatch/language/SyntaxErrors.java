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
            "MATCH", "WHERE", "WITHIN", "GROUP", "HAVING", "DISTINCT", "BEFORE", "AFTER", "CONTAINS", "STARTS", "AND");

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
            case "&", "|" -> "write AND or OR";
            case "#" -> "comments start with //";
            case "RETURN", "LIMIT" -> "every match is reported whole, so end the rule with WITHIN, GROUP BY or HAVING";
            case "LIKE" -> "write STARTS WITH, ENDS WITH, CONTAINS or =~";
            case "BETWEEN" -> "write two comparisons, as in 10 <= x.amount <= 20";
            case "HAVING" -> "HAVING comes after GROUP BY";
            default -> {
                if (token.getTokenIndex() == 0) {
                    yield "a rule starts with MATCH, as in MATCH (a)-[x]->(b) WITHIN 1 hour; if this is the data, check the order of the arguments";
                } else if (rule.equals("repetition")
                        || (text.equals("*")
                                && !rule.equals("having")
                                && parser.getRuleInvocationStack().contains("edge"))) {
                    yield "a path has two bounds after its arrow, as in (a)-[p]->{2,5}(b)";
                } else if (rule.equals("having")) {
                    yield "write HAVING count(*) >= N or HAVING count(DISTINCT v) >= N";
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
