package org.chronomatch.internal.plan;

import java.util.List;
import java.util.stream.Stream;
import org.chronomatch.internal.condition.Term;

/**
 * A query followed by the inner edges of one absence, with a fixed length for each inner path. A match is ruled out if it
 * can be extended to this.
 *
 * @param query has the match's own edges and vertices first, under their own numbers
 * @param innerEdges the edges that are left to map
 * @param guards the inner conditions that read only the match
 */
public record AntiJoinPlan(Query query, long innerEdges, List<Term> guards) {
    /** All that is worked out in a search for it. */
    public List<Term> terms() {
        return Stream.concat(guards.stream(), query.terms().stream()).toList();
    }

    /** Whether each inner edge is before an edge of the match, so that the answer need not wait. */
    boolean looksBack() {
        for (long rest = innerEdges; rest != 0; rest &= rest - 1) {
            if ((query.order().later(Bits.first(rest)) & ~innerEdges) == 0) {
                return false;
            }
        }
        return true;
    }
}
