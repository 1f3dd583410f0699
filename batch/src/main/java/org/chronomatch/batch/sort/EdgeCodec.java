package org.chronomatch.batch.sort;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.Schema;
import org.chronomatch.value.ColumnStyle;
import org.chronomatch.value.NumberValue;
import org.jspecify.annotations.Nullable;

/** Packs edges into bytes and back, within one process: the bytes refer to schemas, styles and labels that it keeps. */
final class EdgeCodec {
    private static final int MAX_SHARED_LABELS = 1 << 16;

    private static final byte NULL = 0;
    private static final byte TEXT = 1;
    private static final byte NUMBER = 2;
    private static final byte TRUE = 3;
    private static final byte FALSE = 4;
    private static final byte LIST = 5;
    private static final byte WHOLE = 6;

    private final VertexFile vertices;
    private final List<Object> shared = new ArrayList<>();
    private final Map<Object, Integer> sharedIndex = new HashMap<>();

    private @Nullable List<ColumnStyle> lastStyles;
    private int indexOfLastStyles;

    EdgeCodec(VertexFile vertices) {
        this.vertices = vertices;
    }

    /** @throws java.nio.BufferOverflowException if the buffer is too small */
    void write(Edge edge, ByteBuffer out) {
        write(edge.source(), out);
        write(edge.target(), out);
        writeText(edge.id(), out);
        writeLabels(edge.labels(), out);
        if (edge.properties() instanceof Row row) {
            writeSize(1 + share(row.schema()), out);
            writeSize(shareStyles(row.styles()), out);
            for (int column = 0; column < row.schema().width(); column++) {
                writeValue(row.cell(column), out);
            }
        } else {
            writeSize(0, out);
        }
    }

    Edge read(long time, ByteBuffer in) {
        Edge edge = Edge.of(readVertex(in), readVertex(in), time)
                .withId(readText(in))
                .withLabels(readLabels(in));
        int schemaNumber = readSize(in);
        if (schemaNumber == 0) {
            return edge;
        }
        Schema schema = (Schema) shared.get(schemaNumber - 1);
        @SuppressWarnings("unchecked") // as write shared it
        List<ColumnStyle> styles = (List<ColumnStyle>) shared.get(readSize(in));
        @Nullable Object[] cells = new Object[schema.width()];
        for (int column = 0; column < cells.length; column++) {
            cells[column] = readValue(in);
        }
        return edge.withProperties(Row.of(schema, cells).styled(styles));
    }

    private void write(Vertex vertex, ByteBuffer out) {
        if (vertex.numericId() >= 0) {
            out.put(WHOLE).putLong(vertex.numericId());
        } else {
            writeValue(vertex.id(), out);
        }
        writeLabels(vertex.labels(), out);
    }

    private Vertex readVertex(ByteBuffer in) {
        Vertex vertex = in.get() == WHOLE ? Vertex.of(in.getLong()) : Vertex.of(readText(in));
        return vertices.describe(vertex.withLabels(readLabels(in)));
    }

    private void writeLabels(List<String> labels, ByteBuffer out) {
        if (labels.isEmpty()) {
            writeSize(0, out);
        } else if (shared.size() < MAX_SHARED_LABELS) {
            writeSize(2 + share(labels), out);
        } else {
            writeSize(1, out);
            writeValue(labels, out);
        }
    }

    @SuppressWarnings("unchecked") // reads what writeLabels wrote
    private List<String> readLabels(ByteBuffer in) {
        int number = readSize(in);
        return number == 0
                ? List.of()
                : (List<String>) (number == 1 ? requireNonNull(readValue(in)) : shared.get(number - 2));
    }

    /** Rows mostly have the very styles of the row before, which saves hashing them. */
    @SuppressWarnings("ReferenceEquality")
    private int shareStyles(List<ColumnStyle> styles) {
        if (styles != lastStyles) {
            lastStyles = styles;
            indexOfLastStyles = share(styles);
        }
        return indexOfLastStyles;
    }

    private int share(Object value) {
        Integer index = sharedIndex.get(value);
        if (index != null) {
            return index;
        }
        sharedIndex.put(value, shared.size());
        shared.add(value);
        return shared.size() - 1;
    }

    private static void writeValue(@Nullable Object value, ByteBuffer out) {
        if (value instanceof List<?> items) {
            writeSize(items.size(), out.put(LIST));
            for (Object item : items) {
                writeValue(item, out);
            }
        } else if (value instanceof Boolean truth) {
            out.put(truth ? TRUE : FALSE);
        } else if (value == null) {
            out.put(NULL);
        } else if (value instanceof NumberValue number) {
            writeText(number.decimal().toString(), out.put(NUMBER));
        } else {
            writeText(value.toString(), out.put(TEXT));
        }
    }

    private static @Nullable Object readValue(ByteBuffer in) {
        return switch (in.get()) {
            case TEXT -> readText(in);
            case NUMBER -> NumberValue.of(new BigDecimal(readText(in)));
            case TRUE -> true;
            case FALSE -> false;
            case LIST -> {
                Object[] items = new Object[readSize(in)];
                Arrays.setAll(items, i -> requireNonNull(readValue(in)));
                yield List.of(items);
            }
            default -> null;
        };
    }

    private static void writeText(String text, ByteBuffer out) {
        byte[] bytes = text.getBytes(UTF_8);
        writeSize(bytes.length, out);
        out.put(bytes);
    }

    private static String readText(ByteBuffer in) {
        int length = readSize(in);
        in.position(in.position() + length);
        return new String(in.array(), in.arrayOffset() + in.position() - length, length, UTF_8);
    }

    private static void writeSize(int size, ByteBuffer out) {
        if (size < 0xFF) {
            out.put((byte) size);
        } else {
            out.put((byte) 0xFF).putInt(size);
        }
    }

    private static int readSize(ByteBuffer in) {
        int size = in.get() & 0xFF;
        return size < 0xFF ? size : in.getInt();
    }
}
