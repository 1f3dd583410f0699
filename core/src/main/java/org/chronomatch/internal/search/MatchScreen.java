package org.chronomatch.internal.search;

import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.plan.Symmetry;
import org.jspecify.annotations.Nullable;

/** The tests that need a whole match: that no absence rules it out, and that it repeats no other. */
final class MatchScreen {
    private final Workspace workspace;
    private final @Nullable AbsenceCheck absences;
    private final RepeatCheck repeats;

    MatchScreen(Workspace workspace) {
        this.workspace = workspace;
        absences = workspace.plan().pattern().absences().isEmpty() ? null : new AbsenceCheck(workspace);
        repeats = new RepeatCheck(workspace.plan(), workspace.window(), absences);
    }

    /** Whether the search that has been begun could find a match that does not pass. */
    boolean isNeeded(Symmetry symmetry) {
        return absences != null || symmetry.hasOtherRepeats();
    }

    boolean passes(PartialMatch match, Symmetry symmetry) {
        boolean stands = absences == null || !absences.rulesOut(workspace.queryIndex(), match);
        workspace.effort().report(Profile.Stage.ANTI_JOIN, 1);
        return stands && !(symmetry.hasOtherRepeats() && repeats.isRepeat(workspace.queryIndex(), match));
    }
}
