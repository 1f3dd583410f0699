package org.chronomatch.internal.engine;

import java.math.BigInteger;

/** Turns arrivals and expiries into results: single matches, or groups. */
interface Reporter {
    /** An edge has arrived; the edges from {@code liveStart} on are live. */
    void arrived(int position, int liveStart);

    /** An edge is about to expire, and is the oldest that is live. */
    void expiring(int position);

    /** Whether enough work is waiting to be worth sharing among threads. */
    boolean isFull();

    /** Does the work that is waiting. Until then the window must keep the edges that have expired. */
    void flush();

    /** While silent, it keeps track of what is open but neither reports nor counts. */
    void setSilent(boolean silent);

    /** One for each thread. */
    Searcher[] searchers();

    /** The occurrences so far. */
    BigInteger occurrences();
}
