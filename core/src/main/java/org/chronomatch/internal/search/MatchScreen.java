package org.chronomatch.internal.search;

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
    boolean isNeeded() {
        return absences != null || hasOtherRepeats();
    }

    private boolean hasOtherRepeats() {
        return workspace.plan().symmetry(workspace.queryIndex()).hasOtherRepeats();
    }

    boolean passes(PartialMatch match) {
        return (absences == null || !absences.rulesOut(workspace.queryIndex(), match))
                && !(hasOtherRepeats() && repeats.isRepeat(workspace.queryIndex(), match));
    }
}
