package org.chronomatch.runtime.census;

import java.util.ArrayList;
import java.util.List;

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

    @SuppressWarnings("ImmutableEnumChecker") // List.of
    private final List<String> edges;

    Shape(String... edges) {
        this.edges = List.of(edges);
    }

    /** A direction is {@link Lane#OUT} if the edge is as it is written here. */
    static int arrangement(int first, int second, int third, int place) {
        return first | second << 1 | third << 2 | place << 3;
    }

    /** Whether an arrangement of edges on one pair is the one under which its instances are counted, of all that find them. */
    static boolean isLeading(int arrangement) {
        return (arrangement & 1) == Lane.OUT && arrangement >> 3 == MIDDLE;
    }

    /** The edges in order of time, as {@link Motif#of} takes them. */
    String arranged(int arrangement) {
        List<String> ordered = new ArrayList<>();
        for (int i = 0; i < edges.size(); i++) {
            boolean turned = (arrangement >> i & 1) == Lane.IN;
            ordered.add(
                    i < 2 ? i : arrangement >> 3,
                    turned ? new StringBuilder(edges.get(i)).reverse().toString() : edges.get(i));
        }
        return String.join(" ", ordered);
    }
}
