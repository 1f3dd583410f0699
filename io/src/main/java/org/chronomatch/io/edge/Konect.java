package org.chronomatch.io.edge;

import java.util.Optional;

/** The first line of a KONECT file, which says what kind of network it is. */
final class Konect {
    private Konect() {}

    static boolean isHeader(String line) {
        return line.startsWith("% asym") || line.startsWith("% sym") || line.startsWith("% bip");
    }

    /** What the user has to know about such a network, if anything. */
    static Optional<String> caution(String header) {
        if (header.startsWith("% bip")) {
            return Optional.of("this KONECT network is bipartite and numbers each side from 1, but equal ids are read"
                    + " as one vertex; put a letter before the ids of one side to keep them apart");
        }
        return header.startsWith("% sym")
                ? Optional.of("this KONECT network is undirected; --undirected matches it so")
                : Optional.empty();
    }
}
