package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.search.LiveRange;

/** A moment at which matches enter or expire. It waits for its turn in a batch, with what the threads have found out about it. */
final class GroupStep {
    /** What is known of a group's gate. */
    enum Verdict {
        PASSES,
        FAILS,
        /** It is left to the thread that takes the steps in order. */
        UNTESTED
    }

    /**
     * A group to which the step may add a match.
     *
     * @param witness if it passes, a position from which on it does
     */
    record Touch(GroupKey group, Verdict verdict, int witness) {}

    /** The edge that arrives, is decided or expires. */
    final int position;

    final Moment.Cause cause;

    final boolean isEntry;

    /** What is live just after the step. */
    final LiveRange live;

    /** The first position that was live just before it. */
    final int lowBefore;

    /** Its searches in the queue, which find the matches that enter or expire. */
    final int firstSearch;

    final int endOfSearches;

    List<Touch> touches = List.of();

    /** Whether {@link #touches} is complete. */
    boolean surveyed;

    /** Whether groups at the edge's ends have been left out, which it adds to but cannot bring past their gate. */
    boolean leavesOutGroups;

    boolean mayHaveMatch = true;

    GroupStep(int position, Moment.Cause cause, int lowBefore, LiveRange live, int firstSearch, int endOfSearches) {
        this.position = position;
        this.cause = cause;
        isEntry = cause != Moment.Cause.EXPIRY;
        this.lowBefore = lowBefore;
        this.live = live;
        this.firstSearch = firstSearch;
        this.endOfSearches = endOfSearches;
    }
}
