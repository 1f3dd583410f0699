package org.chronomatch.runtime.census;

import java.math.BigInteger;
import java.util.Comparator;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chronomatch.graph.Vertex;

/** The counts of one stream, by span of time and by vertex, as far as those are told apart. For any thread. */
final class CountTable {
    /** Stands for all vertices together. */
    static final String ALL = "";

    /**
     * @param span its number, counted from time 0
     * @param vertex its id; or in a table by length, that number
     */
    record Key(long span, String vertex) {
        /** Ids that are numbers go by their size, and before the others. */
        static final Comparator<Key> ORDER = Comparator.comparingLong(Key::span)
                .thenComparing(key -> Vertex.of(key.vertex).numericId(), Long::compareUnsigned)
                .thenComparing(Key::vertex);
    }

    private static final Counts NONE = new Counts();

    final boolean byVertex;

    /** The length of a span in ticks, or 0 if all time is one. */
    private final long every;

    private final Map<Key, Counts> rows = new ConcurrentHashMap<>();

    CountTable(boolean byVertex, long every) {
        this.byVertex = byVertex;
        this.every = every;
    }

    long spanOf(long time) {
        return every == 0 ? 0 : Math.floorDiv(time, every);
    }

    /** Where to add the counts of a vertex, or of {@link #ALL}. */
    Counts row(long span, String vertex) {
        return rows.computeIfAbsent(new Key(span, vertex), key -> new Counts());
    }

    Counts get(Key key) {
        return rows.getOrDefault(key, NONE);
    }

    /** Those that have some count. */
    Stream<Key> keys() {
        return rows.keySet().stream().filter(key -> get(key).cells().length > 0);
    }

    /** Adds what a function makes of each count of another table. */
    void addAll(CountTable other, UnaryOperator<BigInteger> function) {
        other.rows.forEach((key, counts) -> {
            for (int cell : counts.cells()) {
                row(key.span, key.vertex).add(cell, function.apply(counts.get(cell)));
            }
        });
    }
}
