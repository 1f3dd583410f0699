package org.chronomatch.internal.condition;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.internal.function.Code;
import org.chronomatch.internal.function.Scope;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * The values of single edges that conditions between edges read, such as {@code amount} or {@code lower(user)}. Each is
 * worked out once, when its edge arrives, and is a column of the window from then on.
 */
public final class ColumnSet {
    private final Map<List<Object>, Integer> bySignature = new HashMap<>();
    private final List<Code> codes = new ArrayList<>();

    /** The code that reads a term from its column, which is made if it is new. */
    Term replace(Term term, boolean besideTime) {
        List<Object> signature =
                List.of(term.signature(), besideTime && !term.operands().isEmpty());
        if (bySignature.putIfAbsent(signature, codes.size()) == null) {
            codes.add(term.code());
        }
        int column = requireNonNull(bySignature.get(signature));
        int slot = Long.numberOfTrailingZeros(term.slots());
        Code code = reader(slot, column);
        return new Term(
                term.expression(),
                term.type(),
                code,
                term.operands(),
                term.source(),
                term.slots(),
                term.reads(),
                column);
    }

    /** The code that reads one column of a {@link Scope}. */
    static Code reader(int slot, int column) {
        return new Code() {
            @Override
            public long number(Scope scope) {
                return scope.number(slot, column);
            }

            @Override
            public long numberOrHash(Scope scope) {
                return scope.numberOrHash(slot, column);
            }

            @Override
            public @Nullable Value value(Scope scope) {
                return scope.value(slot, column);
            }
        };
    }

    /** For each column, the code that gives its value on a single edge. */
    public List<Code> codes() {
        return Collections.unmodifiableList(codes);
    }
}
