package org.chronomatch.flink.cell;

import java.io.Serializable;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.ByteSource;
import org.chronomatch.runtime.state.EdgeFormat;

/** The table of {@code --vertices} in a form that travels, for the cells of a rule that draws its own edges. */
public final class VertexTable implements Serializable {
    public static final VertexTable NONE = of(List.of());

    private static final long serialVersionUID = 1L;

    private final byte[] bytes;

    private VertexTable(byte[] bytes) {
        this.bytes = bytes;
    }

    public static VertexTable of(Collection<Vertex> vertices) {
        ByteSink bytes = new ByteSink();
        vertices.forEach(vertex -> EdgeFormat.write(vertex, bytes));
        return new VertexTable(bytes.toByteArray());
    }

    /** Gives a vertex with what the table says of it. */
    UnaryOperator<Vertex> open() {
        Map<Vertex, Vertex> table = new HashMap<>();
        for (ByteSource in = new ByteSource(bytes); !in.isAtEnd(); ) {
            Vertex vertex = EdgeFormat.readVertex(in);
            table.put(vertex, vertex);
        }
        return vertex -> table.getOrDefault(vertex, vertex);
    }
}
