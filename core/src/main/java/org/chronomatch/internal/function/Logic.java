package org.chronomatch.internal.function;

import java.util.List;
import org.chronomatch.value.Truth;
import org.chronomatch.value.Values;

/** AND, OR, NOT and IS NULL, in three-valued logic. */
final class Logic {
    private Logic() {}

    static Code.OfTruth and(List<? extends Operand> operands) {
        Code[] parts = Operand.codes(operands);
        return scope -> {
            Truth all = Truth.TRUE;
            for (int i = 0; i < parts.length && all != Truth.FALSE; i++) {
                all = all.and(parts[i].test(scope));
            }
            return all;
        };
    }

    static Code.OfTruth or(List<? extends Operand> operands) {
        return anyOf(Operand.codes(operands));
    }

    static Code.OfTruth anyOf(Code[] parts) {
        return scope -> {
            Truth any = Truth.FALSE;
            for (int i = 0; i < parts.length && any != Truth.TRUE; i++) {
                any = any.or(parts[i].test(scope));
            }
            return any;
        };
    }

    static Code.OfTruth not(List<? extends Operand> operands) {
        Code operand = operands.get(0).code();
        return scope -> operand.test(scope).not();
    }

    static Code.OfTruth isNull(List<? extends Operand> operands) {
        Code operand = operands.get(0).code();
        return scope -> Truth.of(Values.isNull(operand.value(scope)));
    }
}
