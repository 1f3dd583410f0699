package org.chronomatch.internal.condition;

import static java.util.Objects.requireNonNull;

import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.function.Code;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Subquery;
import org.chronomatch.value.Use;

/** Numbers the subqueries of a pattern for one of its queries, and notes what their values are taken for. */
public final class SubqueryNumbers {
    private final List<Subquery> subqueries;
    private final int first;
    private final long slots;
    private final Map<Subquery, Set<Use>> uses = new HashMap<>();

    /** @param slots those of the query's own edges. A subquery reads them all, since it leaves them out and ends at the newest */
    public SubqueryNumbers(List<Subquery> subqueries, int query, long slots) {
        this.subqueries = subqueries;
        first = query * subqueries.size();
        this.slots = slots;
    }

    Term termOf(Expression expression) {
        Code code = new Code.OfSubquery(first + subqueries.indexOf((Subquery) requireNonNull(expression.value())));
        return Term.leaf(expression, TermCompiler.typeOf(expression), code, null, slots);
    }

    void addUse(Subquery subquery, Use use) {
        uses.computeIfAbsent(subquery, unused -> EnumSet.noneOf(Use.class)).add(use);
    }

    public Set<Use> usesOf(Subquery subquery) {
        return uses.getOrDefault(subquery, Set.of());
    }

    public long slots() {
        return slots;
    }
}
