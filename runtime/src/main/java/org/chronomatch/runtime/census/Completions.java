package org.chronomatch.runtime.census;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Says how each motif on four or five vertices is counted: as the completion of a <em>stem</em>, which is the motif less one edge. The stem
 * has to hang together. If the missing edge brings a vertex of its own, a second stem that has this vertex serves to count by it. For any
 * thread.
 */
final class Completions {
    /** Fewer vertices have passes of their own. */
    static final int LEAST_VERTICES = 4;

    /**
     * The edges that complete a stem in one way.
     *
     * @param place how many edges of the stem are before them
     * @param source the number of a vertex of the stem, or for any other vertex the next number. So is {@code target}
     * @param credited the vertices of the stem that the instances count for, as a mask
     */
    record Completion(int place, int source, int target, int word, int credited) {}

    private final int size;
    private final int maxVertices;
    private final boolean byVertex;
    private final AtomicReferenceArray<Completion @Nullable []> ofStem;

    Completions(int size, int maxVertices, boolean byVertex) {
        this.size = size;
        this.maxVertices = maxVertices;
        this.byVertex = byVertex;
        ofStem = new AtomicReferenceArray<>(Words.countOf(size - 1));
    }

    /** Whether stems are needed in which one vertex has three neighbours. At a hub, they are the most by far. */
    boolean needsStars() {
        return maxVertices > LEAST_VERTICES;
    }

    /** Those of a stem whose vertices are numbered from 0, in order of their places. */
    Completion[] of(int stem, int vertices) {
        Completion[] known = ofStem.get(stem);
        if (known == null) {
            known = find(stem, vertices);
            ofStem.set(stem, known);
        }
        return known;
    }

    private Completion[] find(int stem, int vertices) {
        List<Completion> found = new ArrayList<>();
        for (int place = 0; place < size; place++) {
            for (int ends = 0; ends < (vertices + 1) * (vertices + 1); ends++) {
                int source = ends / (vertices + 1);
                int target = ends % (vertices + 1);
                int all = Math.max(vertices, Math.max(source, target) + 1);
                if (source != target && all >= LEAST_VERTICES && all <= maxVertices) {
                    int word = Words.with(stem, place, source, target);
                    found.add(new Completion(place, source, target, word, creditedBy(place, word)));
                }
            }
        }
        return found.stream().filter(completion -> completion.credited != 0).toArray(Completion[]::new);
    }

    /** The vertices that a word counts for when its edge at one place is the missing one. */
    private int creditedBy(int place, int word) {
        List<Integer> best = IntStream.range(0, size)
                .boxed()
                .filter(missing -> Motif.isConnected(Words.textOf(Words.without(word, missing))))
                .sorted(Comparator.comparing((Integer missing) -> isStar(Words.without(word, missing)))
                        .thenComparing(Comparator.reverseOrder()))
                .toList();
        int ofBest = verticesOf(Words.without(word, best.get(0)));
        return place == best.get(0) ? ofBest : byVertex && place == best.get(1) ? verticesOf(word) & ~ofBest : 0;
    }

    private static int verticesOf(int word) {
        return word == 0 ? 0 : endsAt(word, 0) | verticesOf(Words.without(word, 0));
    }

    private static int endsAt(int word, int place) {
        return 1 << Words.sourceAt(word, place) | 1 << Words.targetAt(word, place);
    }

    private static boolean isStar(int stem) {
        return Integer.bitCount(verticesOf(stem)) == LEAST_VERTICES
                && (endsAt(stem, 0) & endsAt(stem, 1) & endsAt(stem, 2)) != 0;
    }
}
