package org.chronomatch.io.edge;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.PropertyColumn;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.row.RowBlock;
import org.chronomatch.text.ShortIds;
import org.jspecify.annotations.Nullable;

/** The edges of a block of rows, as {@link BlockReader} has decoded them. */
final class BlockEdges extends EdgeBatch {
    /**
     * What the rows have beside their times and codes. The arrays are empty where no row has any such thing.
     *
     * @param vertices for each source and then its target, the vertex if its code does not say all
     * @param idColumn or -1, and then the edges are numbered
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
        Edge edge = Edge.of(source(row), target(row), time(row)).withLabels(labels(row));
        if (rows.schema().width() > 0) {
            edge = edge.withProperties(rows.copy(row));
        }
        return extras.idColumn() < 0
                ? edge.withId(extras.firstNumber() + row)
                : edge.withId(requireNonNull(rows.view(row).text(extras.idColumn())));
    }

    @Override
    protected PropertyColumn decode(String name) {
        return rows.decode(name);
    }
}
