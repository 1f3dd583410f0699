package org.chronomatch.internal.filter;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.QueryDag;

/**
 * Lays out one data vertex's cells of {@link MaxMinTimestamps}: for each query vertex a row and a flag after it, and for
 * each DAG edge a row of maxima with its parent's columns. Column 0 says whether a weak embedding exists. It also stands
 * in for every edge that nothing below the vertex is related to, since its values are the two infinities.
 */
final class TimestampColumns {
    private final int[] counts;
    private final int[] rowOffsets;
    private final int[] maximumOffsets;
    private final int[][] columnOf;
    private final int[][] below;
    private final int[][] directions;
    private final int width;

    TimestampColumns(QueryDag dag) {
        Query query = dag.query();
        counts = new int[query.vertexCount()];
        rowOffsets = new int[query.vertexCount()];
        columnOf = new int[query.vertexCount()][2 * query.edgeCount()];
        int offset = 0;
        for (int vertex = 0; vertex < counts.length; vertex++) {
            counts[vertex] = 1;
            for (int key = 0; key < 2 * query.edgeCount(); key++) {
                if (Bits.has(dag.ancestors(vertex), key / 2) && (related(query, key) & dag.descendants(vertex)) != 0) {
                    columnOf[vertex][key] = counts[vertex]++;
                }
            }
            rowOffsets[vertex] = offset;
            offset += counts[vertex] + 1;
        }
        maximumOffsets = new int[query.edgeCount()];
        below = new int[query.edgeCount()][];
        directions = new int[query.edgeCount()][];
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            int parent = dag.parent(edge);
            maximumOffsets[edge] = offset;
            offset += counts[parent];
            below[edge] = new int[counts[parent]];
            directions[edge] = new int[counts[parent]];
            for (int key = 0; key < 2 * query.edgeCount(); key++) {
                int column = columnOf[parent][key];
                if (column > 0) {
                    below[edge][column] = columnOf[dag.child(edge)][key];
                    directions[edge][column] = !Bits.has(related(query, key), edge) ? 0 : key % 2 == 0 ? 1 : -1;
                }
            }
        }
        width = offset;
    }

    /** A key is twice an edge for the edges later than it, and one more for the earlier ones. */
    private static long related(Query query, int key) {
        return key % 2 == 0 ? query.order().later(key / 2) : query.order().earlier(key / 2);
    }

    int width() {
        return width;
    }

    int count(int vertex) {
        return counts[vertex];
    }

    int rowOffset(int vertex) {
        return rowOffsets[vertex];
    }

    int maximumOffset(int edge) {
        return maximumOffsets[edge];
    }

    int find(int vertex, int edge, boolean later) {
        return columnOf[vertex][2 * edge + (later ? 0 : 1)];
    }

    /** The column of an edge's child that goes with a column of its parent. */
    int below(int edge, int column) {
        return below[edge][column];
    }

    /** 1 if an edge is later than the one that its parent's column is for, -1 if earlier, and 0 if unrelated. */
    int direction(int edge, int column) {
        return directions[edge][column];
    }
}
