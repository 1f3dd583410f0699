package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.List;
import java.util.function.Predicate;

/** Turns arrivals and expiries into results: single matches, or groups. */
interface Reporter {
    /** An edge has arrived, and the matches that it ends do not look ahead. The edges from {@code liveStart} on are live. */
    void arrived(int position, int liveStart);

    /**
     * A window has passed since the edges in a range, so the matches that they begin and that look ahead are decided.
     *
     * @param firstLive the oldest edge that begins a match which has been decided and has not expired
     */
    void decided(int from, int to, int firstLive);

    /**
     * The matches expire that the edges in a range begin. Their other edges are below {@code high}.
     *
     * @param undecided as in {@link LiveRange}
     */
    void expiring(int from, int to, int high, int undecided);

    /** Whether enough work is waiting to be worth sharing among threads. */
    boolean isFull();

    /** Does the work that is waiting. Until then the window must keep the edges that have expired. */
    void flush();

    /** While silent, it keeps track of what is open but neither reports nor counts. */
    void setSilent(boolean silent);

    /** The open groups whose keys are wanted, each with up to so many edges as evidence. */
    default List<GroupState> openGroups(Predicate<List<String>> wanted, int evidence, LiveRange live) {
        return List.of();
    }

    /** The open groups whose peak has risen since the last call. */
    default List<GroupState> takeNewPeaks() {
        return List.of();
    }

    /** An estimate of the memory that it holds. */
    default long bytes() {
        return 0;
    }

    /** One for each thread. */
    Searcher[] searchers();

    /** The occurrences so far. */
    BigInteger occurrences();
}
