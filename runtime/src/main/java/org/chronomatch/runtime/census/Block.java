package org.chronomatch.runtime.census;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Vertex;
import org.chronomatch.runtime.order.Ticks;

/** A stretch of a stream, with its vertices numbered from 0. */
final class Block {
    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    /** The source and then the target of each edge, so that an <em>end</em> is an index here. */
    int[] ends = new int[32];

    long[] times = new long[16];
    int size;

    final List<Vertex> vertices = new ArrayList<>();

    /** An open-addressed table of each id's code, and after it one more than its number. */
    private long[] numbersByCode = new long[64];

    private final Map<Vertex, Integer> numbersOfLongIds = new HashMap<>();

    /** Only a vertex that is new to the block is made. */
    void add(EdgeBatch edges, int row) {
        int source = knownNumberOf(edges.sourceCode(row));
        source = source >= 0 ? source : numberOf(edges.source(row));
        int target = knownNumberOf(edges.targetCode(row));
        add(source, target >= 0 ? target : numberOf(edges.target(row)), edges.time(row));
    }

    /** -1 if it has none yet, or the code does not say which vertex it is. */
    private int knownNumberOf(long code) {
        return (int) numbersByCode[slotOf(code) + 1] - 1;
    }

    private void add(int source, int target, long time) {
        if (size == times.length) {
            times = Arrays.copyOf(times, 2 * size);
            ends = Arrays.copyOf(ends, Math.multiplyExact(4, size));
        }
        ends[2 * size] = source;
        ends[2 * size + 1] = target;
        times[size++] = time;
    }

    private int numberOf(Vertex vertex) {
        long code = vertex.idCode();
        if (code == Long.MIN_VALUE) {
            return numbersOfLongIds.computeIfAbsent(vertex, this::register);
        }
        if (4L * vertices.size() >= numbersByCode.length) {
            grow();
        }
        int slot = slotOf(code);
        if (numbersByCode[slot + 1] == 0) {
            numbersByCode[slot] = code;
            numbersByCode[slot + 1] = register(vertex) + 1L;
        }
        return (int) numbersByCode[slot + 1] - 1;
    }

    private int register(Vertex vertex) {
        vertices.add(vertex);
        return vertices.size() - 1;
    }

    private int slotOf(long code) {
        int mask = numbersByCode.length - 2;
        int slot = (int) ((code * SPREAD) >>> Long.numberOfLeadingZeros(mask)) & mask;
        while (numbersByCode[slot + 1] != 0 && numbersByCode[slot] != code) {
            slot = (slot + 2) & mask;
        }
        return slot;
    }

    private void grow() {
        long[] old = numbersByCode;
        numbersByCode = new long[Integer.highestOneBit(vertices.size()) * 8];
        for (int from = 0; from < old.length; from += 2) {
            if (old[from + 1] != 0) {
                System.arraycopy(old, from, numbersByCode, slotOf(old[from]), 2);
            }
        }
    }

    /** A new block of the edges that are less than a window before a time. */
    Block liveAt(long time, long window) {
        int first = size;
        while (first > 0 && !Ticks.areApart(times[first - 1], time, window)) {
            first--;
        }
        Block live = new Block();
        for (int edge = first; edge < size; edge++) {
            live.add(
                    live.numberOf(vertices.get(ends[2 * edge])),
                    live.numberOf(vertices.get(ends[2 * edge + 1])),
                    times[edge]);
        }
        return live;
    }
}
