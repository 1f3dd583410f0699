package org.chronomatch.runtime.census;

/** Sums the instances of some {@linkplain Words words} on the same data vertices, to spare the table many small amounts. */
final class WordSums {
    /** Stands for a vertex of the words that gets no credit here. */
    static final int NOBODY = -1;

    /** Sums are handed on at this size, so that neither a further product nor a change of sign overflows. */
    static final long FULL = 1L << 61;

    /** By the index of the word. Who adds to these directly has to {@link #handOn} before they are {@link #FULL}. */
    final long[] sums;

    private final int[] words;
    private final Credits credits;
    private final int[] vertices = {NOBODY, NOBODY, NOBODY};

    WordSums(int[] words, Credits credits) {
        this.words = words;
        this.credits = credits;
        sums = new long[words.length];
    }

    /** Says whose the instances are from now on. */
    void creditTo(int a, int b, int c) {
        if (credits.areByVertex()
                && (a != vertices[Credits.A] || b != vertices[Credits.B] || c != vertices[Credits.C])) {
            handOn();
        }
        vertices[Credits.A] = a;
        vertices[Credits.B] = b;
        vertices[Credits.C] = c;
    }

    void add(int index, long instances) {
        sums[index] += instances;
        if (Math.abs(sums[index]) >= FULL) {
            handOn();
        }
    }

    void handOn() {
        for (int index = 0; index < sums.length; index++) {
            for (int which = 0; sums[index] != 0 && which < vertices.length; which++) {
                if (vertices[which] != NOBODY) {
                    credits.add(words[index], which, vertices[which], sums[index]);
                }
            }
            sums[index] = 0;
        }
    }
}
