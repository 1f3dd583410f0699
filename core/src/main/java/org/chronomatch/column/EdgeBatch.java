package org.chronomatch.column;

import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.RandomAccess;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.text.ShortIds;
import org.chronomatch.value.TypedProperties;
import org.jspecify.annotations.Nullable;

/**
 * Some edges of a stream, as rows of primitive columns. It is also a list of them, but an {@link Edge} is made only when
 * somebody asks for it, which for most rows nobody does. It is safe on any number of threads, and immutable unless it is a
 * {@link ListedEdges#set reused} one.
 */
public abstract class EdgeBatch extends AbstractList<Edge> implements RandomAccess {
    protected final long[] times;

    /** The {@link Vertex#idCode} of each row's source, and then of its target. */
    protected final long[] ends;

    /** The edges that have been made. Their fields are final, so a thread that sees one sees all of it. */
    private final @Nullable Edge[] edges;

    private volatile PropertyColumn[] columns = {};

    /** Takes over the arrays, of which it has the first so many rows. */
    protected EdgeBatch(int size, long[] times, long[] ends) {
        this.times = times;
        this.ends = ends;
        edges = new Edge[size];
    }

    /** A list as a batch, which it may be already. */
    public static EdgeBatch of(List<Edge> edges) {
        return edges instanceof EdgeBatch batch ? batch : ListedEdges.copyOf(edges);
    }

    /** One with no rows. */
    public static EdgeBatch empty() {
        return ListedEdges.EMPTY;
    }

    /** The vertex whose id has a {@linkplain Vertex#idCode code}, which is not {@link ShortIds#NONE}. */
    public static Vertex vertexOf(long code) {
        if (code >= 0) {
            return Vertex.of(code);
        }
        String id = ShortIds.unpack(code);
        return Vertex.of(id, 0, id.length());
    }

    /** Puts an edge in a row. */
    final void put(int row, Edge edge) {
        edges[row] = edge;
        times[row] = edge.time();
        ends[2 * row] = edge.source().idCode();
        ends[2 * row + 1] = edge.target().idCode();
    }

    @Override
    public final int size() {
        return edges.length;
    }

    public final long time(int row) {
        return times[row];
    }

    /** As {@link Vertex#idCode}. */
    public final long sourceCode(int row) {
        return ends[2 * row];
    }

    /** As {@link Vertex#idCode}. */
    public final long targetCode(int row) {
        return ends[2 * row + 1];
    }

    /** Whether a row's source is its target. */
    public final boolean isLoop(int row) {
        return sourceCode(row) == targetCode(row)
                && (sourceCode(row) != ShortIds.NONE || source(row).equals(target(row)));
    }

    public abstract Vertex source(int row);

    public abstract Vertex target(int row);

    public abstract List<String> labels(int row);

    /** As {@link Edge#hasEnds}. */
    public boolean hasEnds(int row) {
        return true;
    }

    /** Whether every edge {@linkplain Edge#hasId has an id}. */
    public boolean hasIds() {
        return true;
    }

    /** These rows, of which each that has no id is given its number, which is {@code first} for the first row. */
    public EdgeBatch numberedFrom(long first) {
        List<Edge> numbered = new ArrayList<>(size());
        for (Edge edge : this) {
            numbered.add(edge.hasId() ? edge : edge.withId(first + numbered.size()));
        }
        return of(numbered);
    }

    /** How many edges of the stream the first so many rows stand for: those rows, and any that were left out before them. */
    public int span(int rows) {
        return rows;
    }

    /** How many rows stay in memory for as long as this batch does. */
    public int rowsRetained() {
        return size();
    }

    /** An estimate of the memory that the properties of a row hold. */
    public long bytesPerRow() {
        return TypedProperties.USUAL_BYTES;
    }

    /** Whether its edges are objects anyway, so that it has no columns for their properties. */
    public boolean isListed() {
        return false;
    }

    /** Always the same object for a row. */
    @Override
    public final Edge get(int row) {
        Edge edge = edges[row];
        return edge != null ? edge : makeOnce(row);
    }

    private synchronized Edge makeOnce(int row) {
        Edge edge = edges[row];
        if (edge == null) {
            edge = makeEdge(row);
            edges[row] = edge;
        }
        return edge;
    }

    /** A row for a short look. Unlike {@link #get}, it may be made anew at each call, and may refer to the batch. */
    public Edge view(int row) {
        return get(row);
    }

    /** The edge must not refer to the batch, which it may long outlive. */
    protected abstract Edge makeEdge(int row);

    /**
     * A property of all rows, which is decoded when it is first asked for. The batch must not be {@linkplain #isListed listed}.
     *
     * @param name in lower case, and {@linkplain String#intern interned}
     */
    public final PropertyColumn column(String name) {
        PropertyColumn column = decoded(name);
        return column != null ? column : decodeOnce(name);
    }

    @SuppressWarnings("ReferenceEquality") // names are interned
    private @Nullable PropertyColumn decoded(String name) {
        for (PropertyColumn column : columns) {
            if (column.name() == name) {
                return column;
            }
        }
        return null;
    }

    private synchronized PropertyColumn decodeOnce(String name) {
        PropertyColumn column = decoded(name);
        if (column == null) {
            column = decode(name);
            PropertyColumn[] more = Arrays.copyOf(columns, columns.length + 1);
            more[more.length - 1] = column;
            columns = more;
        }
        return column;
    }

    protected abstract PropertyColumn decode(String name);

    /**
     * A batch of some of the rows. It takes over their array, which is in ascending order.
     *
     * @param from the row at which its {@link #span} begins
     */
    public final EdgeBatch select(int from, int[] rows) {
        return rows.length == size() ? this : SelectedRows.of(this, from, rows);
    }

    @Override
    public final EdgeBatch subList(int from, int to) {
        Objects.checkFromToIndex(from, to, size());
        if (to - from == size()) {
            return this;
        }
        int[] rows = new int[to - from];
        Arrays.setAll(rows, row -> from + row);
        return select(from, rows);
    }

    /** The first row that is older than the one above it, or at the top than some time; the size if there is none. */
    public final int firstOutOfOrder(long timeBefore) {
        long latest = timeBefore;
        for (int row = 0; row < edges.length; row++) {
            if (times[row] < latest) {
                return row;
            }
            latest = times[row];
        }
        return edges.length;
    }
}
