package org.chronomatch.batch.sort;

import java.io.IOException;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.EdgeReader;
import org.jspecify.annotations.Nullable;

/** Passes on the edges of a file that is hoped to be sorted, as most are. */
public final class AssumedOrder implements EdgeReader {
    /** The run has to start again, and sort its input. The message says why. */
    public static final class Unsorted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        Unsorted(String why) {
            super(why, null, false, false);
        }
    }

    private final EdgeReader edges;
    private final EdgeInput input;
    private long latest = Long.MIN_VALUE;

    /** @param edges those of the input */
    public AssumedOrder(EdgeReader edges, EdgeInput input) {
        this.edges = edges;
        this.input = input;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        Edge edge = edges.next();
        if (edge != null) {
            if (edge.time() < latest) {
                throw unsorted();
            }
            latest = edge.time();
        }
        return edge;
    }

    @Override
    public @Nullable EdgeBatch nextBatch() throws IOException {
        EdgeBatch batch = edges.nextBatch();
        if (batch != null) {
            int inOrder = batch.firstOutOfOrder(latest);
            if (inOrder < batch.size()) {
                input.turnBack(batch.size() - 1 - inOrder);
                throw unsorted();
            }
            latest = batch.time(inOrder - 1);
        }
        return batch;
    }

    private Unsorted unsorted() {
        return new Unsorted(input.place() + ": not in order of time, so the file is sorted first");
    }

    @Override
    public void close() throws IOException {
        edges.close();
    }
}
