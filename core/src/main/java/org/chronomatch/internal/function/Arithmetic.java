package org.chronomatch.internal.function;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.List;
import java.util.function.LongBinaryOperator;
import java.util.function.LongUnaryOperator;
import java.util.function.UnaryOperator;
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

    private Arithmetic() {}

    static Code binary(List<? extends Operand> operands, LongBinaryOperator packed, Exact exact) {
        Code left = operands.get(0).codeFor(Use.OPERAND);
        Code right = operands.get(1).codeFor(Use.OPERAND);
        return new Code() {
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

    static Code unary(List<? extends Operand> operands, LongUnaryOperator packed, UnaryOperator<BigDecimal> exact) {
        Code operand = operands.get(0).codeFor(Use.OPERAND);
        return new Code() {
            @Override
            public long number(Scope scope) {
                return packed.applyAsLong(operand.number(scope));
            }

            @Override
            public @Nullable Value value(Scope scope) {
                BigDecimal number = decimal(operand.value(scope));
                return number == null ? null : NumberValue.of(exact.apply(number));
            }
        };
    }

    static @Nullable BigDecimal quotient(BigDecimal dividend, BigDecimal divisor) {
        return divisor.signum() == 0 ? null : dividend.divide(divisor, MathContext.DECIMAL128);
    }

    private static @Nullable BigDecimal decimal(@Nullable Value value) {
        return value instanceof NumberValue number && number.isBounded() ? number.decimal() : null;
    }
}
