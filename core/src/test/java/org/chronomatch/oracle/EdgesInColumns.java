package org.chronomatch.oracle;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayOutputStream;
import java.util.List;
import java.util.stream.LongStream;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.column.PropertyColumn;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.PlainWords;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Value;

/** Some edges with ids, as a reader of files would give them. */
public final class EdgesInColumns extends EdgeBatch {
    private final List<Edge> edges;

    public EdgesInColumns(List<Edge> edges) {
        super(
                edges.size(),
                edges.stream().mapToLong(Edge::time).toArray(),
                edges.stream()
                        .flatMapToLong(edge -> LongStream.of(
                                edge.source().idCode(), edge.target().idCode()))
                        .toArray());
        this.edges = edges;
    }

    @Override
    public Vertex source(int row) {
        return edges.get(row).source();
    }

    @Override
    public Vertex target(int row) {
        return edges.get(row).target();
    }

    @Override
    public List<String> labels(int row) {
        return edges.get(row).labels();
    }

    @Override
    protected Edge makeEdge(int row) {
        return edges.get(row);
    }

    @Override
    protected PropertyColumn decode(String name) {
        long[] codes = new long[size()];
        int[] bounds = new int[2 * size()];
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        for (int row = 0; row < size(); row++) {
            Value value = value(row, name);
            codes[row] = codeOf(value);
            bounds[2 * row] = bytes.size();
            bytes.writeBytes(value == null ? new byte[0] : value.text().getBytes(UTF_8));
            bounds[2 * row + 1] = bytes.size();
        }
        return new PropertyColumn(name, codes, bytes.toByteArray(), bounds, row -> value(row, name));
    }

    private Value value(int row, String name) {
        Object property = edges.get(row).properties().get(name);
        return property == null ? null : Value.of(property);
    }

    private static long codeOf(Value value) {
        if (value instanceof NumberValue number && number.isWrittenPlainly() && !number.isQuoted()) {
            return number.packed();
        } else if (value instanceof TextValue text && !text.text().isEmpty()) {
            byte[] bytes = text.text().getBytes(UTF_8);
            return PlainWords.hashIfEvident(bytes, 0, bytes.length);
        }
        return value == null ? Decimals.MISSING : Decimals.UNPACKED;
    }
}
