package org.chronomatch.column;

import java.util.List;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;

/** Some rows of another batch. It shares that one's edges, and a property is still decoded only once. */
final class SelectedRows extends EdgeBatch {
    private final EdgeBatch all;
    private final int from;
    private final int[] rows;

    private SelectedRows(EdgeBatch all, int from, int[] rows, long[] times, long[] ends) {
        super(rows.length, times, ends);
        this.all = all;
        this.from = from;
        this.rows = rows;
    }

    static SelectedRows of(EdgeBatch all, int from, int[] rows) {
        long[] times = new long[rows.length];
        long[] ends = new long[2 * rows.length];
        for (int row = 0; row < rows.length; row++) {
            times[row] = all.time(rows[row]);
            ends[2 * row] = all.sourceCode(rows[row]);
            ends[2 * row + 1] = all.targetCode(rows[row]);
        }
        return new SelectedRows(all, from, rows, times, ends);
    }

    @Override
    public Vertex source(int row) {
        return all.source(rows[row]);
    }

    @Override
    public Vertex target(int row) {
        return all.target(rows[row]);
    }

    @Override
    public List<String> labels(int row) {
        return all.labels(rows[row]);
    }

    @Override
    public boolean hasEnds(int row) {
        return all.hasEnds(rows[row]);
    }

    @Override
    public boolean hasIds() {
        return isListed() ? stream().allMatch(Edge::hasId) : all.hasIds();
    }

    @Override
    public Edge view(int row) {
        return all.view(rows[row]);
    }

    @Override
    public int span(int count) {
        return count == 0 ? 0 : all.span(rows[count - 1] + 1) - all.span(from);
    }

    @Override
    public int rowsRetained() {
        return all.rowsRetained();
    }

    @Override
    public long bytesPerRow() {
        return all.bytesPerRow();
    }

    @Override
    public boolean isListed() {
        return all.isListed();
    }

    @Override
    protected Edge makeEdge(int row) {
        return all.get(rows[row]);
    }

    @Override
    protected PropertyColumn decode(String name) {
        return all.column(name).select(rows);
    }
}
