package org.chronomatch.io.edge;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.PropertyColumn;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.RowBlock;
import org.chronomatch.text.ShortIds;
import org.jspecify.annotations.Nullable;

/** The edges of a block of rows, as {@link BlockReader} has decoded them. */
public final class BlockEdges extends EdgeBatch {
    /**
     * What the rows have beside their times and codes. The arrays are empty where no row has any such thing.
     *
     * @param vertices for each source and then its target, the vertex if its code does not say all
     * @param idColumn or -1, and then the edges are numbered
     * @param firstNumber or 0, if that is left to the caller
     */
    @SuppressWarnings("ArrayRecordComponent") // never compared or copied
    record Extras(@Nullable Vertex[] vertices, List<List<String>> labels, int idColumn, long firstNumber) {}

    private final RowBlock rows;
    private final Extras extras;
    private final VertexFile table;

    BlockEdges(RowBlock rows, long[] times, long[] ends, Extras extras, VertexFile table) {
        super(rows.size(), times, ends);
        this.rows = rows;
        this.extras = extras;
        this.table = table;
    }

    @Override
    public Vertex source(int row) {
        return vertex(2 * row, sourceCode(row));
    }

    @Override
    public Vertex target(int row) {
        return vertex(2 * row + 1, targetCode(row));
    }

    private Vertex vertex(int end, long code) {
        Vertex made = extras.vertices().length == 0 ? null : extras.vertices()[end];
        return table.describe(made != null || code == ShortIds.NONE ? requireNonNull(made) : EdgeBatch.vertexOf(code));
    }

    @Override
    public List<String> labels(int row) {
        return extras.labels().isEmpty() ? List.of() : extras.labels().get(row);
    }

    @Override
    protected Edge makeEdge(int row) {
        return edge(row, rows.schema().width() == 0 ? Attributes.none() : rows.copy(row));
    }

    @Override
    public Edge view(int row) {
        return edge(row, rows.view(row));
    }

    private Edge edge(int row, Attributes properties) {
        Edge bare = Edge.of(source(row), target(row), time(row)).withProperties(properties);
        Edge edge = extras.labels().isEmpty() ? bare : bare.withLabels(labels(row));
        String id = ownId(row);
        return id != null ? edge.withId(id) : hasIds() ? edge.withId(position(row)) : edge;
    }

    @Override
    public EdgeBatch numberedFrom(long first) {
        return new BlockEdges(
                rows, times, ends, new Extras(extras.vertices(), extras.labels(), extras.idColumn(), first), table);
    }

    @Override
    public boolean hasIds() {
        return extras.idColumn() >= 0 || extras.firstNumber() > 0;
    }

    @Override
    public long bytesPerRow() {
        return (rows.cells().bytes().length
                        + (long) Integer.BYTES * rows.cells().count())
                / size();
    }

    /** The id that a row has in a column. With null, its id is its {@link #position}. */
    public @Nullable String ownId(int row) {
        return extras.idColumn() < 0 ? null : rows.view(row).text(extras.idColumn());
    }

    public long position(int row) {
        return extras.firstNumber() + row;
    }

    /** A row's properties, for a short look. */
    public Row properties(int row) {
        return rows.view(row);
    }

    @Override
    protected PropertyColumn decode(String name) {
        return rows.decode(name);
    }
}
