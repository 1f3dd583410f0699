package org.chronomatch.runtime.state;

import java.util.Comparator;
import org.chronomatch.graph.Edge;

/** An edge, and its place among those of equal time. The log of edges holds these. */
public record SequencedEdge(Edge edge, long position) {
    /** The order in which edges are matched. Where a transport has no positions to give, the edges themselves decide. */
    public static final Comparator<SequencedEdge> ORDER = SequencedEdge::compare;

    public long time() {
        return edge.time();
    }

    private static int compare(SequencedEdge first, SequencedEdge second) {
        if (first.time() != second.time()) {
            return Long.compare(first.time(), second.time());
        }
        return first.position != second.position
                ? Long.compare(first.position, second.position)
                : Comparator.comparing(Edge::id)
                        .thenComparing(edge -> edge.source().id())
                        .thenComparing(edge -> edge.target().id())
                        .thenComparing(
                                edge -> edge.labels() + " " + edge.properties().asMap())
                        .compare(first.edge, second.edge);
    }

    public void write(ByteSink out) {
        out.writeLong(position);
        EdgeFormat.write(edge, out);
    }

    public static SequencedEdge read(ByteSource in) {
        long position = in.readLong();
        return new SequencedEdge(EdgeFormat.read(in), position);
    }
}
