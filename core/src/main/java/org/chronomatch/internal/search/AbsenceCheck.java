package org.chronomatch.internal.search;

import java.util.List;
import org.chronomatch.internal.plan.AntiJoinPlan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.window.Window;

/** The anti-join: tells whether a match can be extended by the inner pattern of a {@code NOT EXISTS}. */
final class AbsenceCheck {
    private final Workspace workspace;
    private final Window window;
    private final WitnessSearch inner;

    /** The positions that fit one window with all of the match. */
    private int low;

    private int high;

    AbsenceCheck(Workspace workspace) {
        this.workspace = workspace;
        window = workspace.window();
        inner = new WitnessSearch(workspace);
    }

    /** Also true if the search was halted, so that nothing is reported which has not been checked. */
    boolean rulesOut(int query, PartialMatch found) {
        long length = workspace.plan().window();
        int oldest = found.oldestPosition();
        int newest = found.newestPosition();
        // Where matches look ahead, a search for the live ones spans two windows.
        if (Long.compareUnsigned(window.time(newest) - window.time(oldest), length) >= 0) {
            return true;
        }
        // One match after another has nearly the same bounds.
        low = window.firstAtLeastNear(low, window.start(), oldest, window.time(newest), 1 - length);
        high = window.firstAtLeastNear(high, newest, window.end(), window.time(oldest), length);
        List<AntiJoinPlan> antiJoins = workspace.plan().antiJoins(query);
        for (int i = 0; i < antiJoins.size(); i++) {
            if (passesGuards(antiJoins.get(i), found) && canExtend(antiJoins.get(i), found)) {
                workspace.statistics().add(Statistic.MATCHES_RULED_OUT, 1);
                return true;
            }
        }
        return workspace.effort().isHalted();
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
        PartialMatch match = inner.begin(antiJoin.query());
        for (int vertex = 0; vertex < found.query().vertexCount(); vertex++) {
            match.bind(vertex, found.image(vertex));
        }
        for (int edge = 0; edge < found.query().edgeCount(); edge++) {
            match.map(edge, found.position(edge));
        }
        return inner.exists(antiJoin.innerEdges(), low, high, null);
    }
}
