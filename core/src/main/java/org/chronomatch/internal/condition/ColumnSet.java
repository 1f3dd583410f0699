package org.chronomatch.internal.condition;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.internal.function.Code;

/**
 * The values of single edges that conditions between edges read, such as {@code amount} or {@code lower(user)}. Each is
 * worked out once, when its edge arrives, and is a column of the window from then on.
 */
public final class ColumnSet {
    private final Map<List<Object>, Integer> bySignature = new HashMap<>();
    private final List<Code> codes = new ArrayList<>();

    /** A term as it is read from its column, which is made if it is new. */
    Term replace(Term term, boolean besideTime) {
        List<Object> signature =
                List.of(term.signature(), besideTime && !term.operands().isEmpty());
        if (bySignature.putIfAbsent(signature, codes.size()) == null) {
            codes.add(term.code());
        }
        return term.fromColumn(requireNonNull(bySignature.get(signature)));
    }

    /** For each column, the code that gives its value on a single edge. */
    public List<Code> codes() {
        return Collections.unmodifiableList(codes);
    }
}
