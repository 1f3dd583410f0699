package org.chronomatch.batch.inspect;

import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;

/** Counts the edges at each vertex in bounded memory. When that is full the quieter half is forgotten, and counts are then lower bounds. */
public final class BusiestVertices {
    private static final int MAX_VERTICES =
            (int) Math.min(1 << 21, Runtime.getRuntime().maxMemory() / 1000);

    /** The edges that leave a vertex, and those that enter it. */
    public static final class Degree {
        public final String id;
        public long out;
        public long in;

        private Degree(Vertex vertex) {
            id = vertex.id();
        }

        private long total() {
            return out + in;
        }
    }

    private final Map<Vertex, Degree> degrees = new HashMap<>();
    private boolean exact = true;

    void add(Edge edge) {
        if (degrees.size() >= MAX_VERTICES) {
            long median = degrees.values().stream()
                    .mapToLong(Degree::total)
                    .sorted()
                    .skip(degrees.size() / 2)
                    .findFirst()
                    .orElseThrow();
            degrees.values().removeIf(degree -> degree.total() <= median);
            exact = false;
        }
        degrees.computeIfAbsent(edge.source(), Degree::new).out++;
        degrees.computeIfAbsent(edge.target(), Degree::new).in++;
    }

    public boolean isExact() {
        return exact;
    }

    /** The number of vertices, or if it is not exact a number that they are past. */
    public int count() {
        return exact ? degrees.size() : MAX_VERTICES;
    }

    public List<Degree> top(int count) {
        return degrees.values().stream()
                .sorted(Comparator.comparingLong(Degree::total).reversed().thenComparing(degree -> degree.id))
                .limit(count)
                .toList();
    }
}
