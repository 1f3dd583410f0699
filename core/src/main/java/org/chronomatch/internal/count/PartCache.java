package org.chronomatch.internal.count;

import java.util.Arrays;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.table.Tuple;
import org.chronomatch.internal.table.TupleTable;

/**
 * Remembers, for one search, the count of a part by its boundary: the ranges of its edges, and the images of the bound
 * vertices that it touches or competes with. Nothing else can affect the count, so another way of reaching the same
 * boundary gets the same one. A part that has a condition with a mapped edge is not cached.
 */
final class PartCache extends SearchOperator {
    static final int UNCACHED = -1;

    private static final int MAX_ENTRIES = 1 << 14;

    /** For each edge its range, or -1 if it is not in the part; and then the image of each vertex that matters, or -1. */
    private final Tuple boundary;

    private final TupleTable entries;
    private final Query query;
    final VertexConflicts conflicts;
    private long[] counts = new long[0];
    private long boundAtStart;

    PartCache(Workspace workspace, Query query) {
        super(workspace);
        this.query = query;
        conflicts = new VertexConflicts(query);
        boundary = new Tuple(2 * query.edgeCount() + query.vertexCount(), 0);
        entries = new TupleTable(boundary, () -> 0);
    }

    void clear() {
        entries.clear();
        boundAtStart = 0;
        for (int vertex = 0; vertex < query.vertexCount(); vertex++) {
            boundAtStart |= match.isBound(vertex) ? 1L << vertex : 0;
        }
    }

    /** The entry for a part, made if it is new; or {@link #UNCACHED} if this boundary cannot come again. */
    int find(int frame, long part) {
        int known = entries.size();
        if (known == MAX_ENTRIES || !writeVertices(part) || !writeRanges(frame, part)) {
            return UNCACHED;
        }
        int entry = entries.numberOf(boundary);
        if (entry == known) {
            counts = entry < counts.length ? counts : Arrays.copyOf(counts, entries.capacity());
            counts[entry] = -1;
        }
        return entry;
    }

    /** Returns whether the boundary leaves out some vertex that the search has chosen. */
    private boolean writeVertices(long part) {
        boolean forgetsChoice = false;
        for (int vertex = 0; vertex < query.vertexCount(); vertex++) {
            boolean bound = match.isBound(vertex);
            boolean matters = bound && ((query.incident(vertex) | conflicts.unbound(vertex, match)) & part) != 0;
            boundary.numbers[2 * query.edgeCount() + vertex] = matters ? match.image(vertex) : -1;
            forgetsChoice |= bound && !matters && !Bits.has(boundAtStart, vertex);
        }
        return forgetsChoice;
    }

    /** Returns whether the ranges are all that the mapped edges ask of the part. */
    private boolean writeRanges(int frame, long part) {
        boolean sayAll = true;
        for (int edge = 0; edge < query.edgeCount(); edge++) {
            boundary.numbers[2 * edge] = Bits.has(part, edge) ? ranges.low(frame, edge) : -1;
            boundary.numbers[2 * edge + 1] = Bits.has(part, edge) ? ranges.high(frame, edge) : -1;
            sayAll &= !Bits.has(part, edge) || !match.isConstrainedByMapped(edge);
        }
        return sayAll;
    }

    /** An entry's count, or -1 if it has none yet. */
    long count(int entry) {
        return counts[entry];
    }

    void put(int entry, BigCount count) {
        counts[entry] = count.saturated() == Long.MAX_VALUE ? -1 : count.saturated();
    }
}
