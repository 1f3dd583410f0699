package org.chronomatch.internal.search;

import org.chronomatch.internal.plan.Footprint;
import org.jspecify.annotations.Nullable;

/** Asks a search for just one match for each choice of some vertices and edges. */
public interface Projection extends MatchVisitor {
    /** What {@link #wantedFrom} gives if any match will do. */
    int ANY = 0;

    /** What it gives if none is wanted. */
    int NONE = Integer.MAX_VALUE;

    /** The vertices and edges that tell matches apart. */
    Footprint footprint();

    /** For the present choice of those: the position from which on all the edges of a match have to lie for it to be wanted. */
    int wantedFrom(PartialMatch match);

    /** Whether it is likely to end the search after a few choices. */
    default boolean wantsFew() {
        return false;
    }

    /** Whether the search goes on to ever better matches of a choice, up to the one whose oldest edge is newest. */
    default boolean seeksLongestLasting() {
        return false;
    }

    /** What tells the search which edges at a busy vertex lead to no choice that is wanted. */
    default @Nullable DominancePruning pruning() {
        return null;
    }
}
