package org.chronomatch.batch;

import java.io.IOException;
import java.util.function.LongSupplier;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.runtime.order.Duplicates;
import org.jspecify.annotations.Nullable;

/** Passes on the edges of sorted files, but for those whose id was seen within the window. */
final class FreshEdges implements EdgeReader {
    private final EdgeReader edges;
    private final LongSupplier window;
    private final Runnable onDuplicate;
    private final Duplicates duplicates = new Duplicates();
    private boolean begun;

    /** @param window in ticks, which the first edge decides */
    FreshEdges(EdgeReader edges, LongSupplier window, Runnable onDuplicate) {
        this.edges = edges;
        this.window = window;
        this.onDuplicate = onDuplicate;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        for (Edge edge; (edge = edges.next()) != null; onDuplicate.run()) {
            if (!begun) {
                begun = true;
                duplicates.setWindow(window.getAsLong());
            }
            duplicates.advanceTo(edge.time());
            if (!duplicates.has(edge)) {
                duplicates.note(edge);
                return edge;
            }
        }
        return null;
    }

    @Override
    public void close() throws IOException {
        edges.close();
    }
}
