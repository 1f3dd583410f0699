package org.chronomatch.server.store;

import java.nio.file.Path;
import java.util.Iterator;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.chronomatch.runtime.state.SequencedEdge;

/** Reads the committed edges on a connection of its own, beside the store's writer. While it is open, no old edge is dropped. */
public final class EdgeLogReader implements Pipeline.Kept, AutoCloseable {
    private final Sql sql;
    private final StoredEdges edges;

    EdgeLogReader(Path file, StoredEdges edges) {
        sql = new Sql(file);
        this.edges = edges;
        edges.hold();
    }

    @Override
    public Iterator<SequencedEdge> from(long time) {
        return StoredEdges.read(time, sql);
    }

    @Override
    public void close() {
        edges.release();
        sql.close();
    }
}
