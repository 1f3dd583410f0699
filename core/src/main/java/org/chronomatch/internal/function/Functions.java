package org.chronomatch.internal.function;

import static org.chronomatch.internal.function.Type.ANY;
import static org.chronomatch.internal.function.Type.NUMBER;
import static org.chronomatch.internal.function.Type.TEXT;
import static org.chronomatch.internal.function.Type.TRUTH;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.Locale;
import org.chronomatch.internal.function.FunctionEntry.Parameter;
import org.chronomatch.text.Spelling;
import org.chronomatch.text.Texts;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * Every operator and function of the language. The parser, the checker and the compiler all read this table, so a new
 * function is one entry here and one line of the manual.
 *
 * <p>An entry is made when it is asked for, since linking the code of all would slow the start of every run.
 */
public final class Functions {
    /** With those that the parser reads itself, for whoever misspells one. */
    private static final List<String> NAMES = List.of(
            "abs",
            "all",
            "any",
            "avg",
            "ceil",
            "cidr",
            "coalesce",
            "collect",
            "count",
            "first",
            "floor",
            "hour",
            "last",
            "length",
            "lower",
            "max",
            "min",
            "none",
            "prev",
            "replace",
            "round",
            "size",
            "split",
            "substring",
            "sum",
            "trim",
            "upper",
            "weekday");

    private static final List<Parameter> ONE_VALUE = List.of(Parameter.ANY);
    private static final List<Parameter> ONE_NUMBER = List.of(Parameter.NUMBER);

    private Functions() {}

    /** The operator that has the name of this constant of {@code Expression.Operator}, if it is in the table. */
    public static @Nullable FunctionEntry operator(String name) {
        return switch (name) {
            case "EQUAL" -> operator(name, TRUTH, Equality::equal);
            case "IN" -> operator(name, TRUTH, Equality::in);
            case "LESS" -> operator(name, TRUTH, Ordering::less);
            case "AT_MOST" -> operator(name, TRUTH, Ordering::atMost);
            case "AND" -> operator(name, TRUTH, Logic::and);
            case "OR" -> operator(name, TRUTH, Logic::or);
            case "NOT" -> operator(name, TRUTH, Logic::not);
            case "IS_NULL" -> operator(name, TRUTH, Logic::isNull);
            case "PLUS" -> operator(name, NUMBER, args -> Arithmetic.binary(args, Decimals::add, BigDecimal::add));
            case "MINUS" ->
                operator(name, NUMBER, args -> Arithmetic.binary(args, Decimals::subtract, BigDecimal::subtract));
            case "TIMES" ->
                operator(name, NUMBER, args -> Arithmetic.binary(args, Decimals::multiply, BigDecimal::multiply));
            case "DIVIDED_BY" ->
                operator(name, NUMBER, args -> Arithmetic.binary(args, Decimals::divide, Arithmetic::quotient));
            case "REMAINDER" ->
                operator(name, NUMBER, args -> Arithmetic.binary(args, Decimals::remainder, Arithmetic::remainder));
            case "STARTS_WITH" -> operator(name, TRUTH, args -> TextCode.relation(args, String::startsWith));
            case "ENDS_WITH" -> operator(name, TRUTH, args -> TextCode.relation(args, String::endsWith));
            case "CONTAINS" -> operator(name, TRUTH, args -> TextCode.relation(args, String::contains));
            case "LIKE" -> operator(name, TRUTH, args -> LikePattern.compile(args, false));
            case "ILIKE" -> operator(name, TRUTH, args -> LikePattern.compile(args, true));
            case "CONCAT" -> operator(name, TEXT, TextFunctions::concat);
            case "LIST" -> operator(name, ANY, Lists::of);
            case "INDEX" -> operator(name, ANY, Lists::element);
            case "ANY" -> operator(name, TRUTH, Lists::any);
            case "CASE" -> operator(name, ANY, Conditionals::choice);
            default -> null;
        };
    }

    private static FunctionEntry operator(String name, Type result, FunctionEntry.Compiler compiler) {
        return new FunctionEntry(name, result, List.of(), 0, Integer.MAX_VALUE, "", compiler);
    }

    private static @Nullable FunctionEntry function(String lowerCaseName) {
        return switch (lowerCaseName) {
            case "abs" ->
                function(
                        "abs(x.amount - y.amount)",
                        NUMBER,
                        ONE_NUMBER,
                        1,
                        1,
                        args -> Arithmetic.unary(args, Decimals::abs, BigDecimal::abs));
            case "round" ->
                function(
                        "round(x.amount, 2)",
                        NUMBER,
                        ONE_NUMBER,
                        1,
                        2,
                        args -> Arithmetic.rounded(args, RoundingMode.HALF_UP));
            case "floor" ->
                function(
                        "floor(x.amount)",
                        NUMBER,
                        ONE_NUMBER,
                        1,
                        1,
                        args -> Arithmetic.rounded(args, RoundingMode.FLOOR));
            case "ceil", "ceiling" ->
                function(
                        "ceil(x.amount)",
                        NUMBER,
                        ONE_NUMBER,
                        1,
                        1,
                        args -> Arithmetic.rounded(args, RoundingMode.CEILING));
            case "cidr" ->
                function(
                        "cidr(a.id, '10.0.0.0/8')",
                        TRUTH,
                        List.of(Parameter.ANY, Parameter.BLOCKS),
                        2,
                        2,
                        Subnets::compile);
            case "lower", "tolower" ->
                function(
                        "lower(x.user)",
                        TEXT,
                        ONE_VALUE,
                        1,
                        1,
                        args -> TextCode.mapping(args, text -> text.toLowerCase(Locale.ROOT)));
            case "upper", "toupper" ->
                function(
                        "upper(x.user)",
                        TEXT,
                        ONE_VALUE,
                        1,
                        1,
                        args -> TextCode.mapping(args, text -> text.toUpperCase(Locale.ROOT)));
            case "trim" ->
                function("trim(x.user)", TEXT, ONE_VALUE, 1, 1, args -> TextCode.mapping(args, String::strip));
            case "replace" -> function("replace(x.iban, ' ', '')", TEXT, ONE_VALUE, 3, 3, TextFunctions::replace);
            case "split" -> function("split(x.email, '@')", ANY, ONE_VALUE, 2, 2, TextFunctions::split);
            case "substring" ->
                function(
                        "substring(x.iban, 0, 2)",
                        TEXT,
                        List.of(Parameter.ANY, Parameter.NUMBER),
                        2,
                        3,
                        TextFunctions::substring);
            case "length" -> function("length(x.query)", ANY, ONE_VALUE, 1, 1, TextFunctions::length);
            case "size" -> function("size(x.tags)", NUMBER, ONE_VALUE, 1, 1, Lists::size);
            case "coalesce" ->
                function("coalesce(x.fee, 0)", ANY, ONE_VALUE, 1, Integer.MAX_VALUE, Conditionals::coalesce);
            case "hour" ->
                function(
                        "hour(x.time)",
                        NUMBER,
                        ONE_VALUE,
                        1,
                        1,
                        args -> DateParts.field(args.get(0), ChronoField.HOUR_OF_DAY));
            case "weekday" ->
                function(
                        "weekday(x.time)",
                        NUMBER,
                        ONE_VALUE,
                        1,
                        1,
                        args -> DateParts.field(args.get(0), ChronoField.DAY_OF_WEEK));
            default -> null;
        };
    }

    private static FunctionEntry function(
            String example,
            Type result,
            List<Parameter> parameters,
            int fewest,
            int most,
            FunctionEntry.Compiler compiler) {
        return new FunctionEntry(
                example.substring(0, example.indexOf('(')), result, parameters, fewest, most, example, compiler);
    }

    /**
     * The function that a call means, whatever its letter case.
     *
     * @throws IllegalArgumentException if there is none, or it takes another number of arguments
     */
    public static FunctionEntry called(String name, int arguments) {
        FunctionEntry function = function(name.toLowerCase(Locale.ROOT));
        if (function == null) {
            String advice = Spelling.nearest(name, NAMES)
                    .map(near -> "did you mean " + near + "?")
                    .orElse("the functions are " + String.join(", ", NAMES));
            throw new IllegalArgumentException("there is no function " + Texts.quote(name) + " here; " + advice);
        }
        int fewest = function.fewestArguments();
        if (arguments < fewest || arguments > function.mostArguments()) {
            String takes = fewest == function.mostArguments()
                    ? Texts.counted(fewest, "argument", "arguments")
                    : fewest + " or " + (function.mostArguments() == fewest + 1 ? fewest + 1 : "more") + " arguments";
            throw new IllegalArgumentException(function.name() + " takes " + takes + ", as in " + function.example());
        }
        return function;
    }
}
