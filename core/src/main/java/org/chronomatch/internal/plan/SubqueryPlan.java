package org.chronomatch.internal.plan;

import java.util.List;
import java.util.stream.Stream;
import org.chronomatch.internal.condition.Term;

/**
 * A query followed by the edges of one inner pattern, with a fixed length for each inner path. Each way to extend a match to this is
 * a match of the subquery.
 *
 * @param query has the match's own edges and vertices first, under their own numbers
 * @param innerEdges the edges that are left to map
 * @param guards the inner conditions that read only the match
 * @param reach the inner edges are less than so many ticks from the match's newest edge
 * @param sharesWindow whether they and the match all have to fit one window as well
 */
public record SubqueryPlan(Query query, long innerEdges, List<Term> guards, long reach, boolean sharesWindow) {
    /** All that is worked out in a search for it. */
    public List<Term> terms() {
        return Stream.concat(guards.stream(), query.terms().stream()).toList();
    }

    long innerKinds() {
        return query.kindsOf(innerEdges);
    }
}
