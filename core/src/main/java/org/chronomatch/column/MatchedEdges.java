package org.chronomatch.column;

import java.util.AbstractMap;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * The edges of a match by their names. Each is an edge or a row of a batch, and a row becomes an edge only when somebody asks for
 * that. A writer that knows this class takes its text straight from the batch. Immutable.
 */
public final class MatchedEdges extends AbstractMap<String, Edge> {
    /**
     * What all matches of one query share.
     *
     * @param endOfVertex for each vertex, twice the number of its first edge, and one more if it is that one's target
     */
    public record Names(List<String> edges, List<String> vertices, List<Integer> endOfVertex) {}

    private final Names names;
    private final Object[] holders;
    private final int[] rows;
    private final long reversed;

    /**
     * Takes over the arrays.
     *
     * @param holders for each edge, the edge itself or its batch
     * @param reversed those that run against their pattern edges, as a mask
     */
    public MatchedEdges(Names names, Object[] holders, int[] rows, long reversed) {
        this.names = names;
        this.holders = holders;
        this.rows = rows;
        this.reversed = reversed;
    }

    public Names names() {
        return names;
    }

    @Override
    public int size() {
        return holders.length;
    }

    /** The batch of which an edge is a {@link #row}; null if it is an object. */
    public @Nullable EdgeBatch batch(int edge) {
        return holders[edge] instanceof EdgeBatch batch ? batch : null;
    }

    public int row(int edge) {
        return rows[edge];
    }

    /** Makes a row an edge just once. Threads that race make edges that say the same. */
    public Edge edge(int edge) {
        Object holder = holders[edge];
        Edge made = holder instanceof Edge known ? known : ((EdgeBatch) holder).get(rows[edge]);
        holders[edge] = made;
        return made;
    }

    public long time(int edge) {
        Object holder = holders[edge];
        return holder instanceof Edge made ? made.time() : ((EdgeBatch) holder).time(rows[edge]);
    }

    /** The edge that describes a vertex. */
    public int edgeOf(int vertex) {
        return names.endOfVertex().get(vertex) / 2;
    }

    /** Whether the vertex is that edge's source. */
    public boolean isSource(int vertex) {
        return names.endOfVertex().get(vertex) % 2 == (reversed >>> edgeOf(vertex) & 1);
    }

    public Vertex vertex(int vertex) {
        Edge edge = edge(edgeOf(vertex));
        return isSource(vertex) ? edge.source() : edge.target();
    }

    @Override
    public Set<Entry<String, Edge>> entrySet() {
        Map<String, Edge> byName = new LinkedHashMap<>();
        for (int edge = 0; edge < holders.length; edge++) {
            byName.put(names.edges().get(edge), edge(edge));
        }
        return Collections.unmodifiableMap(byName).entrySet();
    }

    @Override
    public @Nullable Edge get(@Nullable Object name) {
        int edge = name == null ? -1 : names.edges().indexOf(name);
        return edge < 0 ? null : edge(edge);
    }
}
