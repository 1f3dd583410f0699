package org.chronomatch.internal.function;

import java.util.List;
import org.chronomatch.value.Truth;
import org.chronomatch.value.Values;

/** AND, OR, NOT, IS NULL and IS TRUE, in three-valued logic. */
final class Logic {
    private Logic() {}

    /** {@code OR} if a true part decides it, and {@code AND} if a false one does. */
    static Code.OfTruth junction(Code[] parts, Truth deciding) {
        return scope -> {
            Truth outcome = deciding.not();
            for (int i = 0; i < parts.length && outcome != deciding; i++) {
                Truth part = parts[i].test(scope);
                outcome = part == deciding.not() ? outcome : part;
            }
            return outcome;
        };
    }

    static Code.OfTruth not(List<Operand> operands) {
        Code operand = operands.get(0).code();
        return scope -> operand.test(scope).not();
    }

    static Code.OfTruth isNull(List<Operand> operands) {
        Code operand = operands.get(0).code();
        return scope -> Truth.of(Values.isNull(operand.value(scope)));
    }

    static Code.OfTruth isTrue(List<Operand> operands) {
        Code operand = operands.get(0).code();
        return scope -> Truth.of(operand.test(scope) == Truth.TRUE);
    }
}
