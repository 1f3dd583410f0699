package org.chronomatch.internal.function;

import java.util.List;
import java.util.Objects;
import java.util.function.Consumer;
import org.chronomatch.value.ColumnStyle;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.InstantValue;
import org.chronomatch.value.ListValue;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Use;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * An argument of a function, which is converted to what that function takes it for.
 *
 * @param code gives it as it is
 * @param besideTime whether dates count as times
 * @param uses is told what it is taken for, so that bad values can be told
 */
public record Operand(Type type, Code code, TimeFrame frame, boolean besideTime, Consumer<Use> uses) {
    static Code[] codes(List<Operand> operands) {
        return operands.stream().map(Operand::code).toArray(Code[]::new);
    }

    /** Its value if it is written out in the rule, else null. */
    @Nullable
    Value constant() {
        return code instanceof Code.Constant constant ? constant.value() : null;
    }

    /**
     * The code that gives it for a use.
     *
     * @throws IllegalArgumentException if it is to be a time, and is text that is no date
     */
    public Code codeFor(Use use) {
        boolean numeric = use.isNumeric();
        uses.accept(numeric && besideTime ? Use.TIME : use);
        if (type != Type.NUMBER && (numeric || use == Use.EQUATED_WITH_NUMBER)) {
            return asNumber(!numeric);
        }
        return use == Use.ORDERED && constant() instanceof TextValue text ? Code.Constant.of(asDateIfOne(text)) : code;
    }

    private static Value asDateIfOne(TextValue text) {
        return ColumnStyle.readAlone(text.text()) instanceof InstantValue date ? date : text;
    }

    /** @param orAsItIs whether what reads as no number, or is fixed as text, stays as it is; else it goes missing */
    private Code asNumber(boolean orAsItIs) {
        Value constant = constant();
        if (constant == null) {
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
        if (besideTime && constant instanceof TextValue text) {
            constant = asDateIfOne(text);
            if (constant instanceof TextValue) {
                throw new IllegalArgumentException(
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
        if (value instanceof InstantValue date && besideTime) {
            return NumberValue.of(frame.scale().secondsToUnits(date.seconds()));
        }
        if (orAsItIs) {
            return value instanceof TextValue text && text.look() == TextValue.Look.NUMERAL ? text.asNumber() : value;
        }
        return value.asNumber();
    }
}
