package org.chronomatch.runtime.state;

import java.util.function.Predicate;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;

/**
 * The stored form of an edge. It is self-contained and knows nothing of the engine. Version 2 only adds kinds of
 * {@linkplain ValueFormat value}, so the bytes of version 1 are read as they are.
 *
 * <pre>
 * edge       = time:int64 id:text vertex vertex labels properties
 * vertex     = id:text labels properties
 * labels     = size text*
 * properties = size (name:text value)*  size (lower-case name:text value)*     shown, then only read by conditions
 * </pre>
 */
public final class EdgeFormat {
    static final Predicate<String> ALL = name -> true;

    private EdgeFormat() {}

    public static void write(Edge edge, ByteSink out) {
        write(edge, ALL, out);
    }

    /** For a caller that knows all the rules. Of the properties that events do not show, it writes only those that are wanted. */
    public static void write(Edge edge, Predicate<String> wanted, ByteSink out) {
        out.writeLong(edge.time());
        out.writeText(edge.id());
        write(edge.source(), out);
        write(edge.target(), out);
        out.writeTexts(edge.labels());
        StoredProperties.write(edge.properties(), wanted, out);
    }

    public static void write(Vertex vertex, ByteSink out) {
        out.writeId(vertex);
        out.writeTexts(vertex.labels());
        StoredProperties.write(vertex.properties(), ALL, out);
    }

    /** An edge as it would be read back, which takes a third of the memory that one from a reader does. */
    public static Edge compact(Edge edge) {
        return edge.withProperties(StoredProperties.copyOf(edge.properties()));
    }

    public static Edge read(ByteSource in) {
        long time = in.readLong();
        String id = in.readText();
        Edge edge = Edge.of(readVertex(in), readVertex(in), time)
                .withLabels(in.readTexts())
                .withProperties(StoredProperties.read(in));
        long number = Vertex.of(id).numericId();
        return id.isEmpty() ? edge : number >= 0 ? edge.withId(number) : edge.withId(id);
    }

    public static Vertex readVertex(ByteSource in) {
        String id = in.readText();
        return Vertex.of(id, 0, id.length()).withLabels(in.readTexts()).withProperties(StoredProperties.read(in));
    }
}
