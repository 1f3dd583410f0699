package org.chronomatch.batch;

import java.io.IOException;
import java.util.BitSet;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.jspecify.annotations.Nullable;

/**
 * The edges of an input, each of which has been checked for bad values while its place was at hand. No batch that it gives has one. Such an
 * edge comes alone, so it is reported only once all before it have been taken.
 */
final class CheckedEdges implements EdgeReader {
    private final EdgeInput input;
    private final BadValues badValues;

    // The input's last batch, its rows that have bad values, and the first row that has not been given.
    private EdgeBatch batch = EdgeBatch.empty();
    private BitSet badRows = new BitSet();
    private int row;

    CheckedEdges(EdgeInput input, BadValues badValues) {
        this.input = input;
        this.badValues = badValues;
    }

    @Override
    public @Nullable Edge next() {
        Edge edge = row < batch.size() ? takeRows(1).get(0) : input.next();
        if (edge != null) {
            badValues.check(edge, input);
        }
        return edge;
    }

    @Override
    public @Nullable EdgeBatch nextBatch() {
        if (row == batch.size()) {
            EdgeBatch fresh = input.nextBatch();
            if (fresh == null) {
                return null;
            }
            batch = fresh;
            badRows = badValues.rowsIn(fresh);
            row = 0;
        }
        int bad = badRows.nextSetBit(row);
        return bad == row ? null : takeRows((bad < 0 ? batch.size() : bad) - row);
    }

    private EdgeBatch takeRows(int count) {
        row += count;
        input.turnTo(row - 1);
        return batch.subList(row - count, row);
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
