package org.chronomatch.frontend.options;

import org.chronomatch.io.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --evidence}. */
public final class EvidenceOption {
    private static final int MOST = 100_000;

    @Option(
            names = "--evidence",
            paramLabel = "N",
            description = "Give a group's occur event up to N of its edges, and its expire event its peak.")
    @Nullable
    Integer edges;

    public int edgesOr(int otherwise) {
        if (edges != null && (edges < 1 || edges > MOST)) {
            throw new InputException("--evidence", "this must be from 1 to " + MOST + ", not " + edges);
        }
        return edges == null ? otherwise : edges;
    }
}
