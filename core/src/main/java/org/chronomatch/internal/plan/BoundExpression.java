package org.chronomatch.internal.plan;

import org.chronomatch.internal.condition.Term;

/**
 * A key, or the argument of an aggregate, as one query reads it from a match.
 *
 * @param edges the query edges that it names, as a mask
 * @param vertices the query vertices that it names
 * @param isIdentity whether it is just one vertex or edge, which is then never missing and equals only itself
 */
@SuppressWarnings("ArrayRecordComponent") // never compared or copied
public record BoundExpression(Term term, long edges, int[] vertices, boolean isIdentity) {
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
