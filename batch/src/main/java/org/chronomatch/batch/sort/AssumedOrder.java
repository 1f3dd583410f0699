package org.chronomatch.batch.sort;

import java.io.IOException;
import java.util.function.Supplier;
import org.chronomatch.graph.Edge;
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
    private final Supplier<String> place;
    private long latest = Long.MIN_VALUE;

    /** @param place says where the last edge was */
    public AssumedOrder(EdgeReader edges, Supplier<String> place) {
        this.edges = edges;
        this.place = place;
    }

    @Override
    public @Nullable Edge next() throws IOException {
        Edge edge = edges.next();
        if (edge != null) {
            if (edge.time() < latest) {
                throw new Unsorted(place.get() + ": not in order of time, so the file is sorted first");
            }
            latest = edge.time();
        }
        return edge;
    }

    @Override
    public void close() throws IOException {
        edges.close();
    }
}
