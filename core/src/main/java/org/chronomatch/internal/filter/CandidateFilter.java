package org.chronomatch.internal.filter;

/** Refuses candidates that can be in no match, and perhaps not all of those. */
public interface CandidateFilter {
    /** Whether a data edge that has the role may play a query edge in some match. */
    boolean admits(int edge, int position, boolean reversed);
}
