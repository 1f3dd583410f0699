package org.chronomatch.internal.search;

/** Receives matches from a search. A match is valid only during the call. */
public interface MatchVisitor {
    /** Takes a match; false ends the search. */
    boolean visit(PartialMatch match);
}
