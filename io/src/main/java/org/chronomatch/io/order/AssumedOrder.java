package org.chronomatch.io.order;

import java.io.IOException;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.edge.Input;
import org.jspecify.annotations.Nullable;

/** Passes on the edges of a file that is hoped to be sorted, as most are. */
public final class AssumedOrder implements EdgeReader {
    /** The file is not in order, so the run has to start again and sort it. */
    public static final class Unsorted extends RuntimeException {
        private static final long serialVersionUID = 1L;

        private Unsorted(String place) {
            super(place, null, false, false);
        }
    }

    private final Input input;
    private long latest = Long.MIN_VALUE;

    public AssumedOrder(Input input) {
        this.input = input;
    }

    @Override
    public @Nullable Edge next() {
        Edge edge = input.next();
        if (edge != null) {
            if (edge.time() < latest) {
                throw new Unsorted(input.place());
            }
            latest = edge.time();
        }
        return edge;
    }

    @Override
    public void close() throws IOException {
        input.close();
    }
}
