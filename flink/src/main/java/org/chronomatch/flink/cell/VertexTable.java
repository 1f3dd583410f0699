package org.chronomatch.flink.cell;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.state.EdgeFormat;

/** The table of {@code --vertices} in a form that travels, for the cells of a rule that draws its own edges. */
public final class VertexTable implements Serializable {
    public static final VertexTable NONE = of(List.of());

    private static final long serialVersionUID = 1L;

    /** Each vertex as the source of a stored edge. */
    private final byte[] bytes;

    private VertexTable(byte[] bytes) {
        this.bytes = bytes;
    }

    public static VertexTable of(Collection<Vertex> vertices) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        DataOutputStream out = new DataOutputStream(bytes);
        try {
            for (Vertex vertex : vertices) {
                EdgeFormat.write(Edge.of(vertex, Vertex.of(0), 0), out);
            }
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return new VertexTable(bytes.toByteArray());
    }

    /** Gives a vertex with what the table says of it. */
    UnaryOperator<Vertex> open() {
        Map<Vertex, Vertex> table = new HashMap<>();
        try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
            while (in.available() > 0) {
                Vertex vertex = EdgeFormat.read(in).source();
                table.put(vertex, vertex);
            }
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return vertex -> table.getOrDefault(vertex, vertex);
    }
}
