package org.chronomatch.internal.function;

import static org.chronomatch.internal.function.Type.NUMBER;
import static org.chronomatch.internal.function.Type.TEXT;
import static org.chronomatch.internal.function.Type.TRUTH;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.internal.function.FunctionEntry.Parameter;
import org.chronomatch.text.Spelling;
import org.chronomatch.text.Texts;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * Every operator and function of the language. The parser, the checker and the compiler all read this table, so a new
 * function is one entry here and one line of the manual.
 */
public final class Functions {
    private static final Map<String, FunctionEntry> OPERATORS = new HashMap<>();
    private static final Map<String, FunctionEntry> CALLABLE = new TreeMap<>();

    static {
        operator("EQUAL", TRUTH, Equality::equal);
        operator("IN", TRUTH, Equality::in);
        operator("LESS", TRUTH, Ordering::less);
        operator("AT_MOST", TRUTH, Ordering::atMost);
        operator("AND", TRUTH, Logic::and);
        operator("OR", TRUTH, Logic::or);
        operator("NOT", TRUTH, Logic::not);
        operator("IS_NULL", TRUTH, Logic::isNull);
        operator("PLUS", NUMBER, args -> Arithmetic.binary(args, Decimals::add, BigDecimal::add));
        operator("MINUS", NUMBER, args -> Arithmetic.binary(args, Decimals::subtract, BigDecimal::subtract));
        operator("TIMES", NUMBER, args -> Arithmetic.binary(args, Decimals::multiply, BigDecimal::multiply));
        operator("DIVIDED_BY", NUMBER, args -> Arithmetic.binary(args, Decimals::divide, Arithmetic::quotient));
        operator("STARTS_WITH", TRUTH, args -> TextCode.relation(args, String::startsWith));
        operator("ENDS_WITH", TRUTH, args -> TextCode.relation(args, String::endsWith));
        operator("CONTAINS", TRUTH, args -> TextCode.relation(args, String::contains));

        function(
                "abs(x.amount - y.amount)",
                NUMBER,
                List.of(Parameter.NUMBER),
                args -> Arithmetic.unary(args, Decimals::abs, BigDecimal::abs));
        function("cidr(a.id, '10.0.0.0/8')", TRUTH, List.of(Parameter.ANY, Parameter.BLOCK), Subnet::compile);
        function(
                "lower(x.user)",
                TEXT,
                List.of(Parameter.ANY),
                args -> TextCode.mapping(args, text -> text.toLowerCase(Locale.ROOT)));
        function(
                "upper(x.user)",
                TEXT,
                List.of(Parameter.ANY),
                args -> TextCode.mapping(args, text -> text.toUpperCase(Locale.ROOT)));
        function("trim(x.user)", TEXT, List.of(Parameter.ANY), args -> TextCode.mapping(args, String::strip));
    }

    private Functions() {}

    private static void operator(String name, Type result, FunctionEntry.Compiler compiler) {
        OPERATORS.put(name, new FunctionEntry(name, result, List.of(), "", compiler));
    }

    private static void function(
            String example, Type result, List<Parameter> parameters, FunctionEntry.Compiler compiler) {
        String name = example.substring(0, example.indexOf('('));
        CALLABLE.put(name, new FunctionEntry(name, result, parameters, example, compiler));
    }

    /** The operator that has the name of this constant of {@code Expression.Operator}, if it is in the table. */
    public static @Nullable FunctionEntry operator(String name) {
        return OPERATORS.get(name);
    }

    /**
     * The function that a call means, whatever its letter case.
     *
     * @throws IllegalArgumentException if there is none, or it takes another number of arguments
     */
    public static FunctionEntry called(String name, int arguments) {
        FunctionEntry function = CALLABLE.get(name.toLowerCase(Locale.ROOT));
        if (function == null) {
            String advice = name.equalsIgnoreCase("count")
                    ? "count goes after HAVING"
                    : Spelling.nearest(name, CALLABLE.keySet())
                            .map(near -> "did you mean " + near + "?")
                            .orElse("the functions are " + String.join(", ", CALLABLE.keySet()));
            throw new IllegalArgumentException("there is no function " + Texts.quote(name) + " here; " + advice);
        }
        if (function.parameters().size() != arguments) {
            throw new IllegalArgumentException(function.name() + " takes "
                    + Texts.counted(function.parameters().size(), "argument", "arguments") + ", as in "
                    + function.example());
        }
        return function;
    }
}
