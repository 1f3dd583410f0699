package org.chronomatch.internal.plan;

import java.util.ArrayList;
import java.util.List;
import org.chronomatch.internal.condition.Term;

/**
 * What one query has to work out on a whole match, by looking at other edges.
 *
 * @param filters the conditions with subqueries
 * @param antiJoins what would rule a match out
 * @param subqueries one for each of the pattern's, whether it is in a condition or elsewhere
 */
public record MatchTests(List<Term> filters, List<SubqueryPlan> antiJoins, List<ScalarSubquery> subqueries) {
    /** The plans of both. */
    public List<SubqueryPlan> innerPlans() {
        List<SubqueryPlan> all = new ArrayList<>(antiJoins);
        for (ScalarSubquery subquery : subqueries) {
            subquery.branches().forEach(branch -> all.add(branch.plan()));
        }
        return all;
    }

    /** All that is worked out on the inner edges. */
    List<Term> innerTerms() {
        List<Term> terms = new ArrayList<>();
        for (SubqueryPlan inner : innerPlans()) {
            terms.addAll(inner.terms());
        }
        for (ScalarSubquery subquery : subqueries) {
            terms.addAll(subquery.argumentsRead());
        }
        return terms;
    }
}
