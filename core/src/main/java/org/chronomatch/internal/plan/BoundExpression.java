package org.chronomatch.internal.plan;

import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.Scope;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * A key, or the argument of an aggregate, as one query reads it from a match.
 *
 * @param edges the query edges that it names, as a mask
 * @param vertices the query vertices that it names
 * @param isIdentity whether it is just one vertex or edge, which is then never missing and equals only itself
 * @param footprint what a search has to have mapped before this can be read
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or copied
public record BoundExpression(Term term, long edges, int[] vertices, boolean isIdentity, Footprint footprint) {
    /** Its value in a match, as an object that equal values share; null if it is missing. */
    public @Nullable Object keyIn(Scope match) {
        Value value = term.code().value(match);
        return value == null || Values.isGap(value) ? null : Values.keyOf(value);
    }

    /** Whether it names a vertex. */
    public boolean names(int vertex) {
        for (int own : vertices) {
            if (own == vertex) {
                return true;
            }
        }
        return false;
    }
}
