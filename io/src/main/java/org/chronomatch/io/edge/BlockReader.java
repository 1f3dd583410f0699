package org.chronomatch.io.edge;

import java.util.ArrayList;
import java.util.List;
import java.util.function.IntToLongFunction;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.bytes.Cells;
import org.chronomatch.io.row.RowBlock;
import org.chronomatch.text.ShortIds;
import org.jspecify.annotations.Nullable;

/**
 * Decodes a block of rows into a batch of edges, column by column. The batch ends above the first row that has to be mended,
 * warned of or refused. That row is left to the reader of single records, so all such judging is done in one place.
 */
final class BlockReader {
    /** Which cells of a row are what. -1 stands for none. */
    record Layout(int width, int source, int target, int label, int sourceLabel, int targetLabel, int id) {}

    private static final @Nullable Vertex[] NO_VERTICES = {};

    private final ReadContext context;
    private final VertexIds ids;
    private final Labels labels;

    // The present block, and how many of its rows are still good.
    private int size;
    private long[] ends = {};
    private @Nullable Vertex[] vertices = NO_VERTICES;

    BlockReader(ReadContext context, VertexIds ids, Labels labels) {
        this.context = context;
        this.ids = ids;
        this.labels = labels;
    }

    /** @param timeOfRow is asked for the rows in order, each once */
    EdgeBatch read(RowBlock block, Layout layout, IntToLongFunction timeOfRow) {
        size = block.size();
        ends = new long[2 * size];
        vertices = NO_VERTICES;
        readEnds(block.cells(), layout.source(), layout.width(), 0);
        readEnds(block.cells(), layout.target(), layout.width(), 1);
        if (layout.id() >= 0) {
            endAtEmptyCell(block.cells(), layout.id(), layout.width());
        }
        // Only now, since a parser of times learns from each that it reads.
        long[] times = readTimes(timeOfRow);
        labelEnds(block, layout.sourceLabel(), 0);
        labelEnds(block, layout.targetLabel(), 1);
        BlockEdges.Extras extras = new BlockEdges.Extras(
                vertices, readLabels(block, layout.label()), layout.id(), context.count(size, layout.id() < 0));
        return new BlockEdges(
                new RowBlock(block.schema(), block.styles(), block.cells(), size),
                times,
                ends,
                extras,
                context.vertices());
    }

    private void readEnds(Cells cells, int column, int width, int side) {
        for (int row = 0; row < size; row++) {
            long code = cells.idCode(row * width + column);
            ends[2 * row + side] = code;
            if (code == ShortIds.NONE
                    ? !keepLongId(cells.text(row * width + column), 2 * row + side)
                    : !ids.isPlain(code)) {
                size = row;
            }
        }
    }

    private boolean keepLongId(String id, int end) {
        keep(Vertex.of(id), end);
        return VertexIds.isPlain(id);
    }

    private void keep(Vertex vertex, int end) {
        vertices = vertices.length == 0 ? new Vertex[ends.length] : vertices;
        vertices[end] = vertex;
    }

    private void endAtEmptyCell(Cells cells, int column, int width) {
        for (int row = 0; row < size; row++) {
            size = cells.isEmpty(row * width + column) ? row : size;
        }
    }

    private long[] readTimes(IntToLongFunction timeOfRow) {
        long[] times = new long[size];
        int row = 0;
        try {
            for (; row < size; row++) {
                times[row] = timeOfRow.applyAsLong(row);
            }
        } catch (BadRecord leftToTheReaderOfRecords) {
            size = row;
        }
        return times;
    }

    private List<List<String>> readLabels(RowBlock block, int column) {
        List<List<String>> all = new ArrayList<>(column < 0 ? 0 : size);
        for (int row = 0; column >= 0 && row < size; row++) {
            all.add(labels.of(block.view(row), column));
        }
        return all;
    }

    private void labelEnds(RowBlock block, int column, int side) {
        List<List<String>> all = readLabels(block, column);
        for (int row = 0, end = side; row < all.size(); row++, end += 2) {
            Vertex made = vertices.length == 0 ? null : vertices[end];
            keep((made != null ? made : EdgeBatch.vertexOf(ends[end])).withLabels(all.get(row)), end);
        }
    }
}
