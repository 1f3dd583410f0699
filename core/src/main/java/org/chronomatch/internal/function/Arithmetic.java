package org.chronomatch.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.List;
import java.util.function.LongBinaryOperator;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Use;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Calculates on packed decimals, and again on BigDecimals where an operand or the result does not fit. */
final class Arithmetic {
    /** An operation that may have no result. */
    interface Exact {
        @Nullable
        BigDecimal apply(BigDecimal left, BigDecimal right);
    }

    /** Bounds the cost of rounding to tens of billions of digits. */
    private static final int MAX_PLACES = 1000;

    private Arithmetic() {}

    static FunctionEntry.Compiler binary(LongBinaryOperator packed, Exact exact) {
        return operands -> new Code() {
            private final Code left = operands.get(0).codeFor(Use.OPERAND);
            private final Code right = operands.get(1).codeFor(Use.OPERAND);

            @Override
            public long number(Scope scope) {
                return packed.applyAsLong(left.number(scope), right.number(scope));
            }

            @Override
            public @Nullable Value value(Scope scope) {
                BigDecimal first = decimal(left.value(scope));
                BigDecimal second = decimal(right.value(scope));
                BigDecimal result = first == null || second == null ? null : exact.apply(first, second);
                return result == null ? null : NumberValue.of(result);
            }
        };
    }

    static Code abs(List<Operand> operands) {
        Code operand = operands.get(0).codeFor(Use.OPERAND);
        return new Code() {
            @Override
            public long number(Scope scope) {
                return Decimals.abs(operand.number(scope));
            }

            @Override
            public @Nullable Value value(Scope scope) {
                BigDecimal number = decimal(operand.value(scope));
                return number == null ? null : NumberValue.of(number.abs());
            }
        };
    }

    static @Nullable BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        return divisor.signum() == 0 ? null : dividend.divide(divisor, MathContext.DECIMAL128);
    }

    static @Nullable BigDecimal remainder(BigDecimal dividend, BigDecimal divisor) {
        return divisor.signum() == 0 ? null : dividend.remainder(divisor);
    }

    /** To a whole number, or to as many decimal places as a second operand says. */
    static FunctionEntry.Compiler rounding(RoundingMode mode) {
        return operands -> {
            Code operand = operands.get(0).codeFor(Use.OPERAND);
            Code places =
                    operands.size() > 1 ? operands.get(1).codeFor(Use.OPERAND) : Code.Constant.of(NumberValue.of(0));
            return scope -> {
                BigDecimal number = decimal(operand.value(scope));
                Integer scale = number == null ? null : wholeNumber(places.value(scope));
                if (number == null || scale == null) {
                    return null;
                }
                int bounded = Math.max(Math.min(scale, number.scale()), -MAX_PLACES);
                return NumberValue.of(number.setScale(bounded, mode).setScale(Math.max(0, bounded)));
            };
        };
    }

    /** A position or a length; null for what is no whole number. One past the range of an int is taken for its end. */
    static @Nullable Integer wholeNumber(@Nullable Value value) {
        if (value instanceof NumberValue own && Decimals.isPacked(own.packed()) && Decimals.scale(own.packed()) == 0) {
            return (int) (double) Decimals.unscaled(own.packed());
        }
        BigDecimal number = decimal(value);
        return number == null || number.stripTrailingZeros().scale() > 0 ? null : (int) number.doubleValue();
    }

    private static @Nullable BigDecimal decimal(@Nullable Value value) {
        return value instanceof NumberValue number && number.isBounded() ? number.decimal() : null;
    }
}
