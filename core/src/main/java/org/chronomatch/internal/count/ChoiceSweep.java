package org.chronomatch.internal.count;

/** Counts the weighted {@link Choices} of some edges in one pass. */
interface ChoiceSweep {
    /** Counts; false if that takes too many states, or the search was halted. */
    boolean run(long edges, Modulus modulus);

    /** The count of the last run, as a residue. */
    long result();
}
