package org.chronomatch.io.edge;

import java.io.Closeable;
import java.io.IOException;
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
}
