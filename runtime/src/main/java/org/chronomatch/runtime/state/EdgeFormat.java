package org.chronomatch.runtime.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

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
    private static final int MAX_SHARED_NAMES = 4096;

    /** One string for each name of a property, or a window that was read back would hold one for each edge. */
    private static final Map<String, String> NAMES = new ConcurrentHashMap<>();

    private EdgeFormat() {}

    public static void write(Edge edge, DataOutput out) throws IOException {
        out.writeLong(edge.time());
        ValueFormat.writeText(edge.id(), out);
        write(edge.source(), out);
        write(edge.target(), out);
        ValueFormat.writeTexts(edge.labels(), out);
        write(edge.properties(), out);
    }

    private static void write(Vertex vertex, DataOutput out) throws IOException {
        ValueFormat.writeText(vertex.id(), out);
        ValueFormat.writeTexts(vertex.labels(), out);
        write(vertex.properties(), out);
    }

    private static void write(Attributes properties, DataOutput out) throws IOException {
        if (properties.equals(Attributes.none())) {
            ValueFormat.writeSize(0, out);
            ValueFormat.writeSize(0, out);
            return;
        }
        TypedProperties typed = properties instanceof TypedProperties own ? own : StoredProperties.copyOf(properties);
        write(typed.shownNames(), typed, out);
        write(typed.hiddenNames(), typed, out);
    }

    private static void write(List<String> names, TypedProperties properties, DataOutput out) throws IOException {
        @Nullable Value[] values = new Value[names.size()];
        int present = 0;
        for (int i = 0; i < values.length; i++) {
            values[i] = properties.valueOnce(names.get(i).toLowerCase(Locale.ROOT));
            present += values[i] == null ? 0 : 1;
        }
        ValueFormat.writeSize(present, out);
        for (int i = 0; i < values.length; i++) {
            Value value = values[i];
            if (value != null) {
                ValueFormat.writeText(names.get(i), out);
                ValueFormat.write(value, out);
            }
        }
    }

    public static Edge read(DataInput in) throws IOException {
        long time = in.readLong();
        String id = ValueFormat.readText(in);
        Edge edge = Edge.of(readVertex(in), readVertex(in), time)
                .withLabels(ValueFormat.readTexts(in))
                .withProperties(readProperties(in));
        return id.isEmpty() ? edge : edge.withId(id);
    }

    private static Vertex readVertex(DataInput in) throws IOException {
        return Vertex.of(ValueFormat.readText(in))
                .withLabels(ValueFormat.readTexts(in))
                .withProperties(readProperties(in));
    }

    private static Attributes readProperties(DataInput in) throws IOException {
        List<String> names = new ArrayList<>();
        List<Value> values = new ArrayList<>();
        readPairs(in, names, values);
        int shown = names.size();
        readPairs(in, names, values);
        return names.isEmpty() ? Attributes.none() : new StoredProperties(names, values, shown);
    }

    private static void readPairs(DataInput in, List<String> names, List<Value> values) throws IOException {
        for (int left = ValueFormat.readSize(in); left > 0; left--) {
            names.add(shared(ValueFormat.readText(in)));
            values.add(ValueFormat.read(in));
        }
    }

    private static String shared(String name) {
        String known = NAMES.get(name);
        if (known == null && NAMES.size() < MAX_SHARED_NAMES) {
            NAMES.put(name, name);
        }
        return known != null ? known : name;
    }
}
