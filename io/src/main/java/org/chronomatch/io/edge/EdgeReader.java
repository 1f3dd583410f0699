package org.chronomatch.io.edge;

import java.io.Closeable;
import java.io.IOException;
import java.util.LongSummaryStatistics;
import java.util.function.Consumer;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/** A stream of edges. */
public interface EdgeReader extends Closeable {
    /** The next edge, or null at the end. */
    @Nullable
    Edge next() throws IOException;

    /** Some of the next edges at once, where they are quick to read so. Null says nothing but that {@link #next} has to be asked. */
    default @Nullable EdgeBatch nextBatch() throws IOException {
        return null;
    }

    /** Reads to the end. The edges are for a short look, like {@link EdgeBatch#view}. */
    default void forEach(Consumer<Edge> viewer) throws IOException {
        while (true) {
            EdgeBatch batch = nextBatch();
            for (int row = 0; batch != null && row < batch.size(); row++) {
                viewer.accept(batch.view(row));
            }
            Edge edge = batch == null ? next() : null;
            if (edge != null) {
                viewer.accept(edge);
            } else if (batch == null) {
                return;
            }
        }
    }

    /** Reads to the end, and sums the times up. */
    default LongSummaryStatistics times() throws IOException {
        LongSummaryStatistics times = new LongSummaryStatistics();
        forEach(edge -> times.accept(edge.time()));
        return times;
    }
}
