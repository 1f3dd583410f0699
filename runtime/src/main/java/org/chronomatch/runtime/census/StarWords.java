package org.chronomatch.runtime.census;

import java.util.stream.IntStream;

/**
 * Numbers the {@linkplain Words words} of four edges between a centre a and its neighbours b and c. The low four bits of an index are the
 * directions of the edges as a sees them, and the high four say which edges have c. The earliest edge has the lowest bit of each.
 */
final class StarWords {
    static final int EDGES = 4;
    static final int DIRECTIONS = 1 << EDGES;

    static final int[] ALL =
            IntStream.range(0, DIRECTIONS << EDGES).map(StarWords::wordAt).toArray();

    private StarWords() {}

    private static int wordAt(int index) {
        int word = 0;
        for (int place = 0; place < EDGES; place++) {
            boolean hasC = (index >> (EDGES + place) & 1) != 0;
            word += Words.edge(place, Credits.A, hasC ? Credits.C : Credits.B, index >> place & 1);
        }
        return word;
    }

    /** The part of an index that says which edges have c, for a text of their neighbours in order of time. */
    static int neighbours(String letters) {
        return IntStream.range(0, EDGES)
                .map(place -> letters.charAt(place) == 'c' ? DIRECTIONS << place : 0)
                .sum();
    }
}
