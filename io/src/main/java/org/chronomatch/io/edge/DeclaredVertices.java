package org.chronomatch.io.edge;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * The labels of a TCM file's vertices. The format declares them all before its edges, numbered from 0, so this is the one
 * thing that grows with the stream: by a byte a vertex. Other ids, and labels past the first 255, go to a map.
 */
final class DeclaredVertices {
    private static final int PAGE_BITS = 16;
    private static final int PAGE_MASK = (1 << PAGE_BITS) - 1;
    private static final int MAX_CODES = 255;

    private final List<byte[]> pages = new ArrayList<>();
    private final List<List<String>> labelsOfCode = new ArrayList<>();
    private final Map<List<String>, Integer> codes = new HashMap<>();
    private final Map<Vertex, List<String>> others = new HashMap<>();

    /** False if the vertex was declared before. */
    boolean add(Vertex vertex, List<String> labels) {
        if (labels(vertex) != null) {
            return false;
        }
        if (codes.size() < MAX_CODES && codes.putIfAbsent(labels, codes.size() + 1) == null) {
            labelsOfCode.add(labels);
        }
        Integer code = codes.get(labels);
        long page = vertex.numericId() >> PAGE_BITS;
        if (code == null || page < 0 || page > pages.size()) {
            others.put(vertex, labels);
            return true;
        }
        if (page == pages.size()) {
            pages.add(new byte[PAGE_MASK + 1]);
        }
        pages.get((int) page)[(int) vertex.numericId() & PAGE_MASK] = code.byteValue();
        return true;
    }

    /** Null if the vertex was not declared. */
    @Nullable
    List<String> labels(Vertex vertex) {
        long page = vertex.numericId() >> PAGE_BITS;
        int code = page >= 0 && page < pages.size()
                ? pages.get((int) page)[(int) vertex.numericId() & PAGE_MASK] & 0xFF
                : 0;
        return code > 0 ? labelsOfCode.get(code - 1) : others.get(vertex);
    }
}
