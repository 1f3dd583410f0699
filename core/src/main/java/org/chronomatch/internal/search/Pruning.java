package org.chronomatch.internal.search;

import org.jspecify.annotations.Nullable;

/** Lets a search read a {@link Shortlist} in place of a long neighbour list. */
public interface Pruning {
    /** The edges for which it is asked. */
    long edges();

    /** The shortlist of an edge at the vertex that is bound at one side; null if it has none yet. */
    @Nullable
    Shortlist shortlist(int edge, int side, int vertex);

    /** Is told how many candidates a search is about to read there, all below a position. False, or a null shortlist, halts the search. */
    boolean mayRead(Shortlist shortlist, int candidates, int high);
}
