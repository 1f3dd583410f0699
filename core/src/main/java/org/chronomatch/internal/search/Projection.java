package org.chronomatch.internal.search;

/** Asks a search for matches by their choice of some vertices and edges. It may be offered a choice again. */
public interface Projection extends MatchVisitor {
    /** What {@link #wantedFrom} gives if any match will do. */
    int ANY = 0;

    /** What it gives if none is wanted. */
    int NONE = Integer.MAX_VALUE;

    /** For the present choice: the position from which on all the edges of a match have to lie for it to be wanted. */
    int wantedFrom(PartialMatch match);
}
