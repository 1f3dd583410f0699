package org.chronomatch.runtime.state;

import java.util.Comparator;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/** An edge or a row of a batch, and its place among those of equal time. The log of edges holds these. */
public final class SequencedEdge {
    /** The order in which edges are matched. Where a transport has no positions to give, the edges themselves decide. */
    public static final Comparator<SequencedEdge> ORDER = SequencedEdge::compare;

    private final @Nullable Edge edge;
    private final EdgeBatch batch;
    private final int row;
    private final long position;

    public SequencedEdge(Edge edge, long position) {
        this(edge, EdgeBatch.empty(), 0, position);
    }

    /** A row, of which no edge is made until somebody asks for one. */
    public SequencedEdge(EdgeBatch batch, int row, long position) {
        this(null, batch, row, position);
    }

    private SequencedEdge(@Nullable Edge edge, EdgeBatch batch, int row, long position) {
        this.edge = edge;
        this.batch = batch;
        this.row = row;
        this.position = position;
    }

    public Edge edge() {
        return edge != null ? edge : batch.get(row);
    }

    public long position() {
        return position;
    }

    public long time() {
        return edge != null ? edge.time() : batch.time(row);
    }

    /** Whether it is the row just below another. */
    @SuppressWarnings("ReferenceEquality") // a batch is a list, but equal ones are not the same rows
    public boolean follows(SequencedEdge other) {
        return edge == null && batch == other.batch && row == other.row + 1;
    }

    /** So many rows of its batch, from its own on. */
    public EdgeBatch withFollowers(int rows) {
        return batch.subList(row, row + rows);
    }

    /** One to keep, which does not hold on to a batch. */
    public SequencedEdge detached() {
        return edge != null ? this : new SequencedEdge(EdgeFormat.compact(batch.view(row)), position);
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
                        .compare(first.edge(), second.edge());
    }

    public void write(ByteSink out) {
        out.writeLong(position);
        EdgeFormat.write(edge != null ? edge : batch.view(row), out);
    }

    public static SequencedEdge read(ByteSource in) {
        long position = in.readLong();
        return new SequencedEdge(EdgeFormat.read(in), position);
    }

    @Override
    public String toString() {
        return edge() + " at position " + position;
    }
}
