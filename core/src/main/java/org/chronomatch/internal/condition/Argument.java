package org.chronomatch.internal.condition;

import java.util.List;
import java.util.Objects;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.function.Code;
import org.chronomatch.internal.function.Operand;
import org.chronomatch.internal.function.Scope;
import org.chronomatch.internal.function.TimeFrame;
import org.chronomatch.internal.function.Type;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.value.ColumnStyle;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.InstantValue;
import org.chronomatch.value.ListValue;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Use;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** A term as the argument of a function, converted to what that function takes it for. */
final class Argument implements Operand {
    private final Term term;
    private final TimeFrame frame;
    /** That of the stream where dates count as times, else null. */
    private final @Nullable TimeScale scale;

    private final List<Term.Read> reads;

    /**
     * Wraps a term.
     *
     * @param besideTime whether dates count as times
     * @param reads collects the uses of properties
     */
    Argument(Term term, TimeFrame frame, boolean besideTime, List<Term.Read> reads) {
        this.term = term;
        this.frame = frame;
        scale = besideTime ? frame.scale() : null;
        this.reads = reads;
    }

    @Override
    public Type type() {
        return term.type();
    }

    @Override
    public Code code() {
        return term.code();
    }

    @Override
    public Code codeFor(Use use) {
        boolean numeric = use.isNumeric();
        noteUse(numeric && scale != null ? Use.TIME : use);
        if (term.type() == Type.NUMBER) {
            return term.code();
        }
        if (numeric || use == Use.EQUATED_WITH_NUMBER) {
            return asNumber(!numeric);
        }
        return use == Use.ORDERED && constant() instanceof TextValue text
                ? Code.Constant.of(asDateIfOne(text))
                : term.code();
    }

    @Override
    public TimeFrame frame() {
        return frame;
    }

    @Override
    public void noteUse(Use use) {
        noteUse(term, use);
    }

    /** A choice passes the use on to its results, but for a property that its own conditions have looked at. */
    private void noteUse(Term used, Use use) {
        Binding source = used.source();
        Expression expression = used.expression();
        List<Term> operands = used.operands();
        if (source != null && used.type() == Type.ANY) {
            reads.add(new Term.Read(expression.element(), source, expression.name(), use));
        } else if (used.operator() == Operator.CALL && expression.name().equals("coalesce")) {
            operands.forEach(operand -> noteUse(operand, use));
        } else if (used.operator() == Operator.ITEM) {
            noteUse(operands.get(0), use == Use.OPERAND ? Use.NUMBER : use);
        } else if (used.operator() == Operator.CASE) {
            for (int i = 0; i < operands.size(); i++) {
                boolean isResult = i % 2 == 1 || i == operands.size() - 1;
                if (isResult && !isTestedIn(operands, operands.get(i).expression())) {
                    noteUse(operands.get(i), use);
                }
            }
        }
    }

    private static boolean isTestedIn(List<Term> choice, Expression result) {
        boolean tested = false;
        for (int i = 0; i + 1 < choice.size(); i += 2) {
            tested |= choice.get(i).expression().has(result::equals);
        }
        return tested;
    }

    private static Value asDateIfOne(TextValue text) {
        return ColumnStyle.readAlone(text.text()) instanceof InstantValue date ? date : text;
    }

    /** @param orAsItIs whether what reads as no number, or is fixed as text, stays as it is; else it goes missing */
    private Code asNumber(boolean orAsItIs) {
        Value constant = constant();
        if (constant == null) {
            Code code = term.code();
            return new Code() {
                @Override
                public long number(Scope scope) {
                    long number = code.number(scope);
                    return number != Decimals.UNPACKED ? number : Code.super.number(scope);
                }

                @Override
                public @Nullable Value value(Scope scope) {
                    return toNumber(code.value(scope), orAsItIs);
                }
            };
        }
        if (scale != null && constant instanceof TextValue text) {
            constant = asDateIfOne(text);
            if (constant instanceof TextValue) {
                throw new PatternException(
                        "a time is compared with '" + text.text()
                                + "', which is no date; write a number, '2026-03-01' or '2026-03-01T09:30:00Z'. An hour is 0 to 23, and a weekday 1 to 7");
            }
        }
        // A string in the rule that spells a number is that number against another.
        return Code.Constant.of(constant.asNumber() != null ? constant.asNumber() : toNumber(constant, orAsItIs));
    }

    private @Nullable Value toNumber(@Nullable Value value, boolean orAsItIs) {
        if (value == null || value instanceof NumberValue) {
            return value;
        }
        if (value instanceof ListValue list) {
            return new ListValue(list.items().stream()
                    .map(item -> Objects.requireNonNullElse(toNumber(item, orAsItIs), item))
                    .toList());
        }
        if (value instanceof InstantValue date && scale != null) {
            return NumberValue.of(scale.secondsToUnits(date.seconds()));
        }
        if (orAsItIs) {
            return value instanceof TextValue text && text.look() == TextValue.Look.NUMERAL ? text.asNumber() : value;
        }
        return value.asNumber();
    }
}
