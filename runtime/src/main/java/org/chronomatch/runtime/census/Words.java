package org.chronomatch.runtime.census;

import java.util.StringJoiner;
import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * Sequences of up to four edges among up to five numbered vertices, each held in an {@code int}, and the cells of their motifs. A word has
 * one digit for each edge, the earliest last. No digit is 0, since no edge is a loop. For any thread.
 */
final class Words {
    /** Stands for a word that is not counted. */
    static final int NONE = 0;

    private static final int BASE = Motif.MOST_VERTICES * Motif.MOST_VERTICES;

    private final Subjects subjects;
    private final AtomicReferenceArray<int @Nullable []> cells;

    Words(Subjects subjects, int size) {
        this.subjects = subjects;
        cells = new AtomicReferenceArray<>(countOf(size));
    }

    /** All words of so many edges are below this. */
    static int countOf(int edges) {
        return edges == 0 ? 1 : BASE * countOf(edges - 1);
    }

    /** What an edge adds to a word in which so many others are before it. */
    static int edge(int place, int source, int target) {
        return (source * Motif.MOST_VERTICES + target) * countOf(place);
    }

    /** The same for an edge of a {@link Lane} of its first vertex. */
    static int edge(int place, int vertex, int neighbour, int direction) {
        return direction == Lane.OUT ? edge(place, vertex, neighbour) : edge(place, neighbour, vertex);
    }

    static int sourceAt(int word, int place) {
        return word / countOf(place) % BASE / Motif.MOST_VERTICES;
    }

    static int targetAt(int word, int place) {
        return word / countOf(place) % Motif.MOST_VERTICES;
    }

    /** A word with one more edge, which so many others are before. */
    static int with(int word, int place, int source, int target) {
        int earlier = word % countOf(place);
        return earlier + edge(place, source, target) + (word - earlier) * BASE;
    }

    static int without(int word, int place) {
        return word % countOf(place) + word / countOf(place + 1) * countOf(place);
    }

    /** Its edges as {@link Motif#of} takes them. */
    static String textOf(int word) {
        StringJoiner text = new StringJoiner(" ");
        for (int rest = word; rest != 0; rest /= BASE) {
            text.add(Motif.letter(sourceAt(rest, 0)) + Motif.letter(targetAt(rest, 0)));
        }
        return text.toString();
    }

    /** As {@link Subjects#cellsOf}. The vertices of the word have to be numbered from 0, with no gap. */
    int[] cellsOf(int word) {
        int[] own = cells.get(word);
        if (own == null) {
            own = word == NONE ? new int[0] : subjects.cellsOf(textOf(word));
            cells.set(word, own);
        }
        return own;
    }
}
