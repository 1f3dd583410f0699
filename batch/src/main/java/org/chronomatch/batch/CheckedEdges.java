package org.chronomatch.batch;

import java.io.IOException;
import java.util.BitSet;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputException;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.jspecify.annotations.Nullable;

/** The edges of an input, each of which has been checked for bad values while its place was at hand. */
final class CheckedEdges implements EdgeReader {
    private final EdgeInput input;
    private final BadValues badValues;

    /** What has ended the reading within a batch. The rows above it are given first. */
    private @Nullable InputException failure;

    CheckedEdges(EdgeInput input, BadValues badValues) {
        this.input = input;
        this.badValues = badValues;
    }

    @Override
    public @Nullable Edge next() {
        if (failure != null) {
            throw failure;
        }
        Edge edge = input.next();
        if (edge != null) {
            badValues.check(edge, input);
        }
        return edge;
    }

    @Override
    public @Nullable EdgeBatch nextBatch() {
        EdgeBatch batch = failure == null ? input.nextBatch() : null;
        if (batch == null) {
            return null;
        }
        BitSet suspects = badValues.suspectRows(batch);
        for (int row = suspects.nextSetBit(0); row >= 0; row = suspects.nextSetBit(row + 1)) {
            input.turnTo(row);
            try {
                badValues.check(batch.get(row), input);
            } catch (InputException bad) {
                failure = bad;
                return row == 0 ? null : batch.subList(0, row);
            }
        }
        return batch;
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
