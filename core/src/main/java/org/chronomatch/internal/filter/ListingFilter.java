package org.chronomatch.internal.filter;

/** A filter that may have a list of the few edges which it admits, so that a search can start from any query edge. */
public interface ListingFilter extends CandidateFilter {
    /** Whether it has that list just now. It then keeps it for the rest of the search. */
    boolean isKnown();

    int size();

    /** The position of an edge in the list, which is in order of time. One may come twice. */
    int positionAt(int index);
}
