package org.chronomatch.language;

import static java.util.Objects.requireNonNull;
import static org.chronomatch.pattern.Expression.literal;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.antlr.v4.runtime.Token;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.Span;
import org.chronomatch.text.Spelling;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** What each {@code $name} of a rule stands for: the value that it was given, or else its default. */
final class ParameterReader {
    /** What a place in a rule expects, which settles text that could be several things. */
    enum Place {
        /** Ordered or calculated with, so {@code 2h} is a span. */
        QUANTITY,
        /** Equated, or passed to a function, so {@code 2h} is text. */
        VALUE,
        /** As that, and {@code 22,23} is a list. */
        LIST
    }

    static final String ONE_NUMBER =
            "this is a list, where one number is wanted; give one value, or try several with backtest --sweep";

    private final Names names;
    private final Parameters given;
    private final Map<String, RuleParser.SumContext> defaults = new LinkedHashMap<>();
    private final Set<String> used = new HashSet<>();

    ParameterReader(Names names, Parameters given) {
        this.names = names;
        this.given = given;
    }

    /** A default that has been read without error, and so refers to no parameter that comes after it. */
    void declare(RuleParser.ParameterContext tree) {
        String name = tree.word() != null
                ? Names.unquote(tree.word().getText())
                : nameOf(tree.PARAMETER().getSymbol());
        if (defaults.put(name, tree.sum()) != null) {
            throw names.error(tree, "the parameter " + PatternText.quote(name) + " has two defaults; keep one");
        }
        used.add(name);
    }

    /** Those of the given values that the rule has a place for. */
    Parameters used() {
        return given.only(used);
    }

    private static String nameOf(Token parameter) {
        return parameter.getText().substring(1);
    }

    /** The table that a parameter with a subscript stands for; null if it is something else. */
    @Nullable
    List<List<String>> table(Token parameter) {
        String name = nameOf(parameter);
        used.add(name);
        if (!given.names().contains(name) && !defaults.containsKey(name)) {
            throw names.error(
                    parameter,
                    "$" + name + " has no value; " + Spelling.suggestion(name, given.names())
                            + "give it a table with --table " + name + "=FILE, or a list with --param " + name
                            + "=@FILE");
        }
        return given.tables().get(name);
    }

    /** The default that a parameter stands for, or null if it has been given a value. */
    RuleParser.@Nullable SumContext defaultInForce(Token parameter) {
        String name = nameOf(parameter);
        used.add(name);
        if (given.names().contains(name)) {
            return null;
        }
        RuleParser.SumContext tree = defaults.get(name);
        if (tree == null) {
            Set<String> known = new TreeSet<>(defaults.keySet());
            known.addAll(given.names());
            throw names.error(
                    parameter,
                    "$" + name + " has no value; " + Spelling.suggestion(name, known) + "give it one with --param "
                            + name + "=VALUE or --param " + name + "=@FILE, or a default with PARAM " + name
                            + " = VALUE before MATCH");
        }
        return tree;
    }

    /** The value that a parameter has been given. Its default, if it has one, shows what kind of value that is. */
    Expression givenValue(Token parameter, Place place) {
        Expression value = read(parameter, place);
        RuleParser.SumContext usual = defaults.get(nameOf(parameter));
        if (place == Place.QUANTITY
                && ValueReader.isList(value)
                && usual != null
                && usual.product(0).signed(0).atom().quantity() != null) {
            throw new PatternException(ONE_NUMBER);
        }
        return value;
    }

    private Expression read(Token parameter, Place place) {
        String name = nameOf(parameter);
        if (given.tables().containsKey(name)) {
            throw new PatternException("$" + name + " is a table, where one value is wanted; give it a key, as in $"
                    + name + "[x.currency]");
        }
        Set<String> list = given.lists().get(name);
        if (list != null) {
            return Expression.setOf(list);
        }
        String text = requireNonNull(given.values().get(name)).strip();
        RuleParser.SumContext usual = defaults.get(name);
        RuleParser.AtomContext kind =
                usual == null ? null : usual.product(0).signed(0).atom();
        if (text.startsWith("[") && text.endsWith("]") && (kind == null || kind.STRING() == null)) {
            return listOf(text.substring(1, text.length() - 1));
        }
        if ((place == Place.LIST && text.contains(",")) || (kind != null && kind.list() != null)) {
            return listOf(text);
        }
        if (kind != null && kind.STRING() != null) {
            return literal(isQuoted(text) ? text.substring(1, text.length() - 1) : text);
        }
        boolean maySpan =
                place == Place.QUANTITY || (kind != null && kind.quantity() != null && kind.quantity().unit != null);
        Expression value = single(text, maySpan);
        if (place == Place.QUANTITY
                && value.value() instanceof String
                && !isQuoted(text)
                && !text.matches("[0-9]{4}-[0-9]{2}-[0-9]{2}.*")) {
            throw new PatternException(
                    "$" + name + " is " + PatternText.quote(text)
                            + ", but the rule orders it or calculates with it; give a plain number such as 9000.50, a span or a date, or put text in 'quotes'");
        }
        return value;
    }

    private static Expression listOf(String text) {
        List<Expression> items = new ArrayList<>();
        Matcher item =
                Pattern.compile("\\s*('[^']*'|\"[^\"]*\"|[^,]+)\\s*(,|$)").matcher(text);
        while (item.find()) {
            if (!item.group(1).isBlank()) {
                items.add(single(item.group(1).strip(), false));
            }
        }
        return Expression.listOf(items);
    }

    private static Expression single(String text, boolean maySpan) {
        if (isQuoted(text)) {
            return literal(text.substring(1, text.length() - 1));
        }
        NumberValue number = maySpan ? Numerals.lenient(text) : Numerals.plain(text);
        if (number != null) {
            return literal(number.decimal());
        }
        if (text.equalsIgnoreCase("true") || text.equalsIgnoreCase("false")) {
            return literal(text.equalsIgnoreCase("true"));
        }
        return maySpan && text.matches("-?[0-9.]+ *[A-Za-z]+") ? literal(Span.parse(text)) : literal(text);
    }

    private static boolean isQuoted(String text) {
        return text.length() > 1 && "'\"".indexOf(text.charAt(0)) >= 0 && text.endsWith(text.substring(0, 1));
    }
}
