package org.chronomatch.internal.search;

import java.util.List;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.plan.MatchTests;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.SubqueryPlan;

/** The tests that need a whole match: the conditions with subqueries, and the anti-join for {@code NOT EXISTS}. */
public final class MatchFilter extends SearchOperator {
    private final SubquerySearch inner = new SubquerySearch(workspace);
    private final boolean hasConditions = !plan.filtersOnArrival();

    public MatchFilter(Workspace workspace) {
        super(workspace);
    }

    /** Also true if the search was halted, so that nothing is reported which has not been checked. */
    boolean rulesOut(int query, PartialMatch found) {
        // Where matches are decided from their oldest edge, a search for the live ones spans two windows.
        long span = window.time(found.newestPosition()) - window.time(found.oldestPosition());
        if (Long.compareUnsigned(span, plan.window()) >= 0) {
            return true;
        }
        MatchTests tests = plan.tests(query);
        if ((hasConditions && !Term.allHold(tests.filters(), found)) || canExtend(tests.antiJoins(), found)) {
            statistics.add(Statistic.MATCHES_RULED_OUT, 1);
            return true;
        }
        return effort.isHalted() || effort.isStopped();
    }

    private boolean canExtend(List<SubqueryPlan> antiJoins, PartialMatch found) {
        for (int i = 0; i < antiJoins.size(); i++) {
            if (inner.begin(antiJoins.get(i), found) && inner.backtracker.exists()) {
                return true;
            }
        }
        return false;
    }
}
