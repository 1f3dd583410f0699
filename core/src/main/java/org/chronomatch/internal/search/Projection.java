package org.chronomatch.internal.search;

/** Asks a search for just one match for each choice of some vertices. */
public interface Projection extends MatchVisitor {
    /** The query vertices that tell matches apart. */
    int[] vertices();

    /** Whether a match is wanted for the present images of those vertices. Once false, it must stay false. */
    boolean wants(PartialMatch match);
}
