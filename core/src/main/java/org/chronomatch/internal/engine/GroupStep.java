package org.chronomatch.internal.engine;

import java.util.ArrayList;
import java.util.List;
import org.chronomatch.internal.aggregate.GroupKey;

/** An arrival or an expiry that waits for its turn in a batch, with what the threads have found out about it. */
final class GroupStep {
    /** What stands for the count of a group that is left to the thread that takes the steps in order. */
    static final long UNCOUNTED = -1;

    /**
     * A group to which an arrival may add a match.
     *
     * @param count its count just then, up to the threshold; or {@link #UNCOUNTED}
     * @param witness a position from which on it has that count
     */
    record Touch(GroupKey group, long count, int witness) {}

    /** The positions that are live just after the step. */
    int low;

    int high;

    /** The first position that was live just before an expiry. */
    int lowBefore;

    /** The searches of an arrival in the queue. An expiry has none. */
    int firstSearch;

    int endOfSearches;

    final List<Touch> touches = new ArrayList<>();

    /** Whether an optimization has left out groups at the edge's ends that it adds to, but cannot open. */
    boolean leavesOutGroups;

    void set(int low, int high, int firstSearch, int endOfSearches) {
        this.low = low;
        this.high = high;
        this.firstSearch = firstSearch;
        this.endOfSearches = endOfSearches;
        leavesOutGroups = false;
    }

    boolean isArrival() {
        return firstSearch < endOfSearches;
    }
}
