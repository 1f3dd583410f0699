package org.chronomatch.runtime.state;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Value;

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

    /** One list for each set of names of properties, or a window that was read back would hold one for each edge. */
    private static final Map<List<String>, List<String>> NAMES = new ConcurrentHashMap<>();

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
        if (properties instanceof StoredProperties stored) {
            write(stored.shown(), out);
            out.write(stored.hiddenBytes());
        } else if (properties instanceof TypedProperties typed) {
            write(pairsOf(typed.shownNames(), typed), out);
            write(pairsOf(typed.hiddenNames(), typed), out);
        } else {
            write(StoredProperties.copyOf(properties), out);
        }
    }

    /** Those of some names that have a value. */
    private static StoredProperties.Pairs pairsOf(List<String> names, TypedProperties properties) {
        List<String> present = new ArrayList<>(names.size());
        Value[] values = new Value[names.size()];
        for (String name : names) {
            Value value = properties.valueOnce(name.toLowerCase(Locale.ROOT));
            if (value != null) {
                values[present.size()] = value;
                present.add(name);
            }
        }
        return present.size() == names.size()
                ? new StoredProperties.Pairs(names, values)
                : new StoredProperties.Pairs(shared(present), Arrays.copyOf(values, present.size()));
    }

    private static void write(StoredProperties.Pairs pairs, DataOutput out) throws IOException {
        ValueFormat.writeSize(pairs.values().length, out);
        for (int i = 0; i < pairs.values().length; i++) {
            ValueFormat.writeText(pairs.names().get(i), out);
            ValueFormat.write(pairs.values()[i], out);
        }
    }

    /** An edge as it would be read back, which takes a third of the memory that one from a reader does. */
    public static Edge compact(Edge edge) {
        if (!(edge.properties() instanceof TypedProperties typed)) {
            return edge;
        }
        ByteSink hidden = new ByteSink();
        try {
            write(pairsOf(typed.hiddenNames(), typed), new DataOutputStream(hidden));
        } catch (IOException inMemory) {
            throw new UncheckedIOException(inMemory);
        }
        return edge.withProperties(new StoredProperties(pairsOf(typed.shownNames(), typed), hidden.toByteArray()));
    }

    public static Edge read(DataInput in) throws IOException {
        long time = in.readLong();
        String id = ValueFormat.readText(in);
        Edge edge = Edge.of(readVertex(in), readVertex(in), time)
                .withLabels(ValueFormat.readTexts(in))
                .withProperties(readProperties(in));
        long number = Vertex.of(id).numericId();
        return id.isEmpty() ? edge : number >= 0 ? edge.withId(number) : edge.withId(id);
    }

    private static Vertex readVertex(DataInput in) throws IOException {
        String id = ValueFormat.readText(in);
        return Vertex.of(id, 0, id.length())
                .withLabels(ValueFormat.readTexts(in))
                .withProperties(readProperties(in));
    }

    private static Attributes readProperties(DataInput in) throws IOException {
        StoredProperties.Pairs shown = readPairs(in);
        int hidden = ValueFormat.readSize(in);
        if (hidden == 0) {
            return shown.names().isEmpty() ? Attributes.none() : new StoredProperties(shown, StoredProperties.NO_PAIRS);
        }
        ByteSink bytes = new ByteSink();
        ValueFormat.writeSize(hidden, new DataOutputStream(bytes));
        for (int i = 0; i < hidden; i++) {
            ValueFormat.copyText(in, bytes);
            ValueFormat.copy(in, bytes);
        }
        return new StoredProperties(shown, bytes.toByteArray());
    }

    static StoredProperties.Pairs readPairs(DataInput in) throws IOException {
        String[] names = new String[ValueFormat.readSize(in)];
        Value[] values = new Value[names.length];
        for (int i = 0; i < names.length; i++) {
            names[i] = ValueFormat.readText(in);
            values[i] = ValueFormat.read(in);
        }
        return new StoredProperties.Pairs(names.length == 0 ? List.of() : shared(List.of(names)), values);
    }

    private static List<String> shared(List<String> names) {
        List<String> known = NAMES.get(names);
        if (known == null && NAMES.size() < MAX_SHARED_NAMES) {
            NAMES.put(names, names);
        }
        return known != null ? known : names;
    }
}
