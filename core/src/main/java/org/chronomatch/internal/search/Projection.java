package org.chronomatch.internal.search;

/** Asks a search for just one match for each choice of some vertices. */
public interface Projection extends MatchVisitor {
    /** The query vertices that tell matches apart. */
    int[] vertices();

    /** Whether it is likely to end the search after a few choices. */
    boolean wantsFew();

    /** Whether a match is wanted for the present images of those vertices. Once false, it must stay false. */
    boolean wants(PartialMatch match);
}
