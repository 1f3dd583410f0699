package org.chronomatch.internal.search;

import java.util.List;
import org.chronomatch.internal.plan.AntiJoinPlan;
import org.chronomatch.internal.plan.Statistic;

/** The anti-join: tells whether a match can be extended by the inner pattern of a {@code NOT EXISTS}. */
public final class AbsenceCheck extends SearchOperator {
    private final Backtracker inner = new Backtracker(workspace.nested(), null);

    /** The positions that fit one window with all of the match. */
    private int low;

    private int high;

    public AbsenceCheck(Workspace workspace) {
        super(workspace);
    }

    /** Also true if the search was halted, so that nothing is reported which has not been checked. */
    boolean rulesOut(int query, PartialMatch found) {
        long length = plan.window();
        int oldest = found.oldestPosition();
        int newest = found.newestPosition();
        // Where matches look ahead, a search for the live ones spans two windows.
        if (Long.compareUnsigned(window.time(newest) - window.time(oldest), length) >= 0) {
            return true;
        }
        // One match after another has nearly the same bounds.
        low = window.firstAtLeastNear(low, window.start(), oldest, window.time(newest), 1 - length);
        high = window.firstAtLeastNear(high, newest, window.end(), window.time(oldest), length);
        List<AntiJoinPlan> antiJoins = plan.antiJoins(query);
        for (int i = 0; i < antiJoins.size(); i++) {
            if (passesGuards(antiJoins.get(i), found) && canExtend(antiJoins.get(i), found)) {
                statistics.add(Statistic.MATCHES_RULED_OUT, 1);
                return true;
            }
        }
        return effort.isHalted() || effort.isStopped();
    }

    private static boolean passesGuards(AntiJoinPlan antiJoin, PartialMatch found) {
        for (int i = 0; i < antiJoin.guards().size(); i++) {
            if (!antiJoin.guards().get(i).holds(found)) {
                return false;
            }
        }
        return true;
    }

    private boolean canExtend(AntiJoinPlan antiJoin, PartialMatch found) {
        inner.workspace.begin(antiJoin.query(), null, low, high);
        inner.match.bindAs(found, true);
        return inner.exists();
    }
}
