package org.chronomatch.column;

import java.util.List;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;

/** A batch of edges that came as objects. */
public final class ListedEdges extends EdgeBatch {
    static final ListedEdges EMPTY = new ListedEdges(0);

    private ListedEdges(int size) {
        super(size, new long[size], new long[2 * size]);
    }

    /** A batch of one row, for a caller that takes edges singly and allocates nothing for them. */
    public static ListedEdges reusable() {
        return new ListedEdges(1);
    }

    /** Puts another edge in that row, and returns this. */
    public ListedEdges set(Edge edge) {
        put(0, edge);
        return this;
    }

    static ListedEdges copyOf(List<Edge> edges) {
        ListedEdges batch = new ListedEdges(edges.size());
        int row = 0;
        for (Edge edge : edges) {
            batch.put(row++, edge);
        }
        return batch;
    }

    @Override
    public Vertex source(int row) {
        return get(row).source();
    }

    @Override
    public Vertex target(int row) {
        return get(row).target();
    }

    @Override
    public List<String> labels(int row) {
        return get(row).labels();
    }

    @Override
    public boolean hasEnds(int row) {
        return get(row).hasEnds();
    }

    @Override
    public boolean hasIds() {
        for (int row = 0; row < size(); row++) {
            if (!get(row).hasId()) {
                return false;
            }
        }
        return true;
    }

    @Override
    public boolean isListed() {
        return true;
    }

    @Override
    protected Edge makeEdge(int row) {
        throw new IllegalStateException("listed edges are made already");
    }

    @Override
    protected PropertyColumn decode(String name) {
        throw new IllegalStateException("listed edges have no columns");
    }
}
