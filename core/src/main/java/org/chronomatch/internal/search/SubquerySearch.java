package org.chronomatch.internal.search;

import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.plan.SubqueryPlan;

/** Begins the searches that extend a whole match by an inner pattern, in a workspace of its own. The caller runs them. */
public final class SubquerySearch extends SearchOperator {
    public final Backtracker backtracker = new Backtracker(workspace, null);

    /** The positions within reach of the last match. One match after another has nearly the same. */
    private int low;

    private int high;

    public SubquerySearch(Workspace outer) {
        super(outer.nested());
    }

    /** False if the search is sure to find nothing. */
    public boolean begin(SubqueryPlan inner, PartialMatch found) {
        if (!Term.allHold(inner.guards(), found)) {
            return false;
        }
        int newest = found.newestPosition();
        long time = window.time(newest);
        low = window.firstAtLeastNear(low, window.historyStart(), newest, time, 1 - inner.reach());
        if (plan.looksAhead()) {
            long from = inner.sharesWindow() ? window.time(found.oldestPosition()) : time;
            high = window.firstAtLeastNear(high, newest, window.end(), from, inner.reach());
        } else {
            high = newest;
        }
        workspace.begin(inner.query(), null, low, high);
        match.bindAs(found, true);
        return true;
    }
}
