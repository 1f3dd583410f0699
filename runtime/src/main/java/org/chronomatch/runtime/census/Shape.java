package org.chronomatch.runtime.census;

import java.util.Arrays;

/**
 * Two or three edges with no directions or order, on the vertices a, b and c. An <em>arrangement</em> gives each a
 * direction and the third a place, and so makes a motif of them. The first is always before the second.
 */
enum Shape {
    TWINS("ab", "ab"),
    WEDGE("ab", "ac"),
    TRIPLETS("ab", "ab", "ab"),
    STAR("ab", "ab", "ac"),
    TRIANGLE("ab", "ac", "bc");

    /** The places of the third edge. */
    static final int FIRST = 0;

    static final int MIDDLE = 1;
    static final int LAST = 2;
    static final int ARRANGEMENTS = 24;

    @SuppressWarnings("ImmutableEnumChecker") // never changed
    private final int[] words = new int[ARRANGEMENTS];

    Shape(String... edges) {
        Arrays.setAll(words, arrangement -> wordOf(edges, arrangement));
    }

    /** A direction is {@link Lane#OUT} if the edge is as it is written here. */
    static int arrangement(int first, int second, int third, int place) {
        return first | second << 1 | third << 2 | place << 3;
    }

    /** Whether an arrangement of edges on one pair is the one under which its instances are counted, of all that find them. */
    static boolean isLeading(int arrangement) {
        return (arrangement & 1) == Lane.OUT && arrangement >> 3 == MIDDLE;
    }

    /** The {@linkplain Words word} of an arrangement. */
    int word(int arrangement) {
        return words[arrangement];
    }

    private static int wordOf(String[] edges, int arrangement) {
        int word = 0;
        for (int i = 0; i < edges.length; i++) {
            int turn = arrangement >> i & 1;
            word = Words.with(
                    word, i < 2 ? i : arrangement >> 3, edges[i].charAt(turn) - 'a', edges[i].charAt(turn ^ 1) - 'a');
        }
        return word;
    }
}
