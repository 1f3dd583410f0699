package org.chronomatch.internal.function;

import java.util.List;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.ListedEdges;
import org.chronomatch.column.PropertyColumn;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/** The scope of a test on one edge, which is in every slot. The edge is a row of a batch, and is read from its columns. */
public final class SingleEdge extends Scope {
    private static final EdgeBatch BLANK = EdgeBatch.of(List.of(Edge.of("", "", 0)));

    private EdgeBatch batch = BLANK;
    private boolean hasColumns;
    private int row;
    private boolean reversed;

    /** Puts an edge in that is in no batch, and returns this. */
    public SingleEdge set(Edge edge, boolean reversed) {
        return set(ListedEdges.reusable().set(edge)).at(0, reversed);
    }

    /** Puts another batch in, and returns this. */
    public SingleEdge set(EdgeBatch batch) {
        this.batch = batch;
        hasColumns = !batch.isListed();
        return this;
    }

    /** Moves to a row, and returns this. */
    public SingleEdge at(int row, boolean reversed) {
        this.row = row;
        this.reversed = reversed;
        return this;
    }

    public EdgeBatch batch() {
        return batch;
    }

    @Override
    public int row() {
        return row;
    }

    @Override
    public @Nullable PropertyColumn property(String name) {
        return hasColumns ? batch.column(name) : null;
    }

    @Override
    public Edge edge(int slot) {
        return batch.get(row);
    }

    @Override
    public long time(int slot) {
        return batch.time(row);
    }

    @Override
    public Vertex source(int slot) {
        return batch.source(row);
    }

    @Override
    public Vertex target(int slot) {
        return batch.target(row);
    }

    @Override
    public List<String> labels(int slot) {
        return batch.labels(row);
    }

    @Override
    public boolean isReversed(int slot) {
        return reversed;
    }
}
