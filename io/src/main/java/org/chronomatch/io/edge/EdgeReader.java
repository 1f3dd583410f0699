package org.chronomatch.io.edge;

import java.io.Closeable;
import java.io.IOException;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/** A stream of edges. */
public interface EdgeReader extends Closeable {
    /** The next edge, or null at the end. */
    @Nullable
    Edge next() throws IOException;
}
