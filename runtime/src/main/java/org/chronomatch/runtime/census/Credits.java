package org.chronomatch.runtime.census;

import static java.util.Objects.requireNonNull;

import java.util.EnumMap;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes what the passes find in one block to the table, for one thread. */
final class Credits {
    /** The vertices of a {@link Shape}. */
    static final int A = 0;

    static final int B = 1;
    static final int C = 2;

    private final Map<Shape, int[][]> cells;
    private final CountTable table;
    private final Block block;
    private final long span;
    private final int sign;

    /** By the vertex's number; or, if vertices are not told apart, one row of this thread's own. */
    private final @Nullable Counts[] rows;

    /** @param cells as {@link #cellsIn} gives them */
    Credits(Map<Shape, int[][]> cells, CountTable table, Block block, long span, int sign) {
        this.cells = cells;
        this.table = table;
        this.block = block;
        this.span = span;
        this.sign = sign;
        rows = table.byVertex ? new Counts[block.vertices.size()] : new Counts[] {new Counts()};
    }

    /** By shape, arrangement and vertex. */
    static Map<Shape, int[][]> cellsIn(Subjects subjects) {
        Map<Shape, int[][]> cells = new EnumMap<>(Shape.class);
        for (Shape shape : Shape.values()) {
            cells.put(
                    shape,
                    IntStream.range(0, Shape.ARRANGEMENTS)
                            .mapToObj(arrangement -> subjects.cellsOf(shape.arranged(arrangement)))
                            .toArray(int[][]::new));
        }
        return cells;
    }

    boolean areByVertex() {
        return table.byVertex;
    }

    /** Says that a data vertex is one vertex of a shape in so many more instances. Each instance has one A. */
    void add(Shape shape, int arrangement, int which, int vertex, long instances) {
        int[] own = requireNonNull(cells.get(shape))[arrangement];
        if (own.length == 0 || instances == 0) {
            return;
        }
        if (table.byVertex) {
            rowOf(vertex).add(own[which], sign * instances);
        } else if (which == A) {
            rowOf(0).add(Subjects.totalOf(own[A]), sign * instances);
        }
    }

    private Counts rowOf(int vertex) {
        Counts row = rows[vertex];
        if (row == null) {
            row = table.row(span, block.vertices.get(vertex).id());
            rows[vertex] = row;
        }
        return row;
    }

    /** Call once the passes are over. */
    void flush() {
        if (!table.byVertex) {
            for (int cell : rowOf(0).cells()) {
                table.row(span, CountTable.ALL).add(cell, rowOf(0).get(cell));
            }
        }
    }
}
