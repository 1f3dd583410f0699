package org.chronomatch.internal.function;

import java.util.List;
import org.chronomatch.value.Truth;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;

/** {@code CASE} and {@code coalesce}. */
final class Conditionals {
    private Conditionals() {}

    static Code choice(List<Operand> operands) {
        Code[] parts = Operand.codes(operands);
        return scope -> {
            int at = 0;
            while (at + 1 < parts.length && parts[at].test(scope) != Truth.TRUE) {
                at += 2;
            }
            return parts[Math.min(at + 1, parts.length - 1)].value(scope);
        };
    }

    /** The first for which {@code IS NULL} does not hold. */
    static Code coalesce(List<Operand> operands) {
        Code[] parts = Operand.codes(operands);
        return scope -> {
            for (Code part : parts) {
                Value value = part.value(scope);
                if (!Values.isNull(value)) {
                    return value;
                }
            }
            return null;
        };
    }
}
