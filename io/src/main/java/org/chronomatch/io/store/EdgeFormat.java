package org.chronomatch.io.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.row.Row;
import org.jspecify.annotations.Nullable;

/**
 * Version 1 of the stored form of an edge. It is self-contained and knows nothing of the engine. Users have data in this
 * form, so it never changes: a new form gets a new version, which whatever holds the edges records.
 *
 * <pre>
 * edge       = time:int64 id:text vertex vertex labels properties
 * vertex     = id:text labels properties
 * labels     = size text*
 * properties = size (name:text value)*  size (lower-case name:text value)*     shown, then only read by conditions
 * value      = 'S' text | 'N' text | 'T' | 'F' | 'L' size value*
 * text       = size UTF-8 bytes
 * size       = one byte below 255, or 255 and an int32
 * </pre>
 */
public final class EdgeFormat {
    public static final int VERSION = 1;

    private static final int LONG_SIZE = 0xFF;

    private EdgeFormat() {}

    public static void write(Edge edge, DataOutput out) throws IOException {
        out.writeLong(edge.time());
        writeText(edge.id(), out);
        for (Vertex vertex : List.of(edge.source(), edge.target())) {
            writeText(vertex.id(), out);
            writeTexts(vertex.labels(), out);
            write(vertex.properties(), out);
        }
        writeTexts(edge.labels(), out);
        write(edge.properties(), out);
    }

    public static Edge read(DataInput in) throws IOException {
        long time = in.readLong();
        String id = readText(in);
        Edge edge = Edge.of(readVertex(in), readVertex(in), time)
                .withLabels(readTexts(in))
                .withProperties(readProperties(in));
        return id.isEmpty() ? edge : edge.withId(id);
    }

    private static Vertex readVertex(DataInput in) throws IOException {
        return Vertex.of(readText(in)).withLabels(readTexts(in)).withProperties(readProperties(in));
    }

    private static void write(Attributes properties, DataOutput out) throws IOException {
        if (properties instanceof Stored stored) {
            writePairs(stored.shown, out);
            writePairs(stored.unshown, out);
            return;
        }
        List<Object> pairs = new ArrayList<>();
        properties.asMap().forEach((name, value) -> Collections.addAll(pairs, name, value));
        writePairs(pairs, out);
        pairs.clear();
        for (String name : properties instanceof Row row ? row.schema().unshownNames() : List.<String>of()) {
            Optional.ofNullable(properties.get(name)).ifPresent(value -> Collections.addAll(pairs, name, value));
        }
        writePairs(pairs, out);
    }

    private static void writePairs(List<Object> pairs, DataOutput out) throws IOException {
        writeSize(pairs.size() / 2, out);
        for (int i = 0; i < pairs.size(); i += 2) {
            writeText((String) pairs.get(i), out);
            writeValue(pairs.get(i + 1), out);
        }
    }

    private static Attributes readProperties(DataInput in) throws IOException {
        List<Object> shown = readPairs(in);
        List<Object> unshown = readPairs(in);
        return shown.isEmpty() && unshown.isEmpty() ? Attributes.none() : new Stored(shown, unshown);
    }

    private static List<Object> readPairs(DataInput in) throws IOException {
        Object[] pairs = new Object[2 * readSize(in)];
        for (int i = 0; i < pairs.length; i += 2) {
            pairs[i] = readText(in);
            pairs[i + 1] = readValue(in);
        }
        return List.of(pairs);
    }

    private static void writeValue(Object value, DataOutput out) throws IOException {
        if (value instanceof List<?> items) {
            out.writeByte('L');
            writeSize(items.size(), out);
            for (Object item : items) {
                writeValue(item, out);
            }
        } else if (value instanceof Boolean truth) {
            out.writeByte(truth ? 'T' : 'F');
        } else {
            out.writeByte(value instanceof BigDecimal ? 'N' : 'S');
            writeText(value.toString(), out);
        }
    }

    private static Object readValue(DataInput in) throws IOException {
        int type = in.readByte();
        return switch (type) {
            case 'S' -> readText(in);
            case 'N' -> new BigDecimal(readText(in));
            case 'T', 'F' -> type == 'T';
            case 'L' -> {
                Object[] items = new Object[readSize(in)];
                for (int i = 0; i < items.length; i++) {
                    items[i] = readValue(in);
                }
                yield List.of(items);
            }
            default -> throw new IOException("a stored value has the unknown type " + type);
        };
    }

    public static void writeTexts(List<String> texts, DataOutput out) throws IOException {
        writeSize(texts.size(), out);
        for (String text : texts) {
            writeText(text, out);
        }
    }

    public static List<String> readTexts(DataInput in) throws IOException {
        String[] texts = new String[readSize(in)];
        for (int i = 0; i < texts.length; i++) {
            texts[i] = readText(in);
        }
        return List.of(texts);
    }

    private static void writeText(String text, DataOutput out) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        writeSize(bytes.length, out);
        out.write(bytes);
    }

    private static String readText(DataInput in) throws IOException {
        byte[] bytes = new byte[readSize(in)];
        in.readFully(bytes);
        return new String(bytes, UTF_8);
    }

    private static void writeSize(int size, DataOutput out) throws IOException {
        out.writeByte(Math.min(size, LONG_SIZE));
        if (size >= LONG_SIZE) {
            out.writeInt(size);
        }
    }

    private static int readSize(DataInput in) throws IOException {
        int size = in.readUnsignedByte();
        return size < LONG_SIZE ? size : in.readInt();
    }

    /** Names and values by turns. A record has few, so a scan beats a table. */
    private record Stored(List<Object> shown, List<Object> unshown) implements Attributes {
        @Override
        public @Nullable Object get(String lowerCaseName) {
            Object value = find(shown, lowerCaseName);
            return value != null ? value : find(unshown, lowerCaseName);
        }

        private static @Nullable Object find(List<Object> pairs, String name) {
            for (int i = 0; i < pairs.size(); i += 2) {
                if (name.equalsIgnoreCase((String) pairs.get(i))) {
                    return pairs.get(i + 1);
                }
            }
            return null;
        }

        @Override
        public Map<String, Object> asMap() {
            Map<String, Object> map = new LinkedHashMap<>();
            for (int i = 0; i < shown.size(); i += 2) {
                map.put((String) shown.get(i), shown.get(i + 1));
            }
            return map;
        }
    }
}
