package org.chronomatch.internal.count;

import java.util.Arrays;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;

/**
 * Remembers, for one search, the count of a part by its boundary: the ranges of its edges, and the images of the bound
 * vertices that it touches or competes with. Nothing else can affect the count, so another way of reaching the same
 * boundary gets the same one. A part that has a condition with a mapped edge is not cached.
 */
final class PartCache extends SearchOperator {
    static final int UNCACHED = -1;

    private static final int MAX_ENTRIES = 1 << 14;

    private int[] slots = new int[0];
    private int[] slotOfEntry = new int[0];
    private int[] keyStarts = new int[1];
    private long[] counts = new long[0];
    private int[] keys = new int[1024];
    private int size;
    private long boundAtStart;

    PartCache(Workspace workspace) {
        super(workspace);
    }

    void clear() {
        while (size > 0) {
            slots[slotOfEntry[--size]] = 0;
        }
        boundAtStart = 0;
        for (int vertex = 0; vertex < match.query().vertexCount(); vertex++) {
            boundAtStart |= match.isBound(vertex) ? 1L << vertex : 0;
        }
    }

    /** The entry for a part, made if it is new; or {@link #UNCACHED} if this boundary cannot come again. */
    int find(int frame, long part, VertexConflicts conflicts) {
        int start = keyStarts[size];
        int end = size < MAX_ENTRIES ? writeKey(start, frame, part, conflicts) : start;
        if (end == start) {
            return UNCACHED;
        }
        if (slots.length == 0) {
            slots = new int[2 * MAX_ENTRIES];
            slotOfEntry = new int[MAX_ENTRIES];
            keyStarts = new int[MAX_ENTRIES + 1];
            counts = new long[MAX_ENTRIES];
        }
        int hash = 0;
        for (int i = start; i < end; i++) {
            hash = (hash + keys[i]) * 0x9E3779B1;
        }
        int slot = (hash >>> 16) & (slots.length - 1);
        for (; slots[slot] != 0; slot = (slot + 1) & (slots.length - 1)) {
            int entry = slots[slot] - 1;
            if (Arrays.equals(keys, keyStarts[entry], keyStarts[entry + 1], keys, start, end)) {
                return entry;
            }
        }
        slots[slot] = size + 1;
        slotOfEntry[size] = slot;
        counts[size] = -1;
        keyStarts[size + 1] = end;
        return size++;
    }

    private int writeKey(int start, int frame, long part, VertexConflicts conflicts) {
        Query query = match.query();
        if (keys.length - start < 4 * Long.SIZE) {
            keys = Arrays.copyOf(keys, 2 * keys.length);
        }
        int end = start;
        boolean forgetsChoice = false;
        for (int vertex = 0; vertex < query.vertexCount(); vertex++) {
            boolean bound = match.isBound(vertex);
            boolean matters = bound && ((query.incident(vertex) | conflicts.unbound(vertex, match)) & part) != 0;
            keys[end++] = matters ? match.image(vertex) : -1;
            forgetsChoice |= bound && !matters && !Bits.has(boundAtStart, vertex);
        }
        if (!forgetsChoice) {
            return start;
        }
        keys[end++] = (int) part;
        keys[end++] = (int) (part >>> 32);
        for (long rest = part; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            if (match.isConstrainedByMapped(edge)) {
                return start;
            }
            keys[end++] = ranges.low(frame, edge);
            keys[end++] = ranges.high(frame, edge);
        }
        return end;
    }

    /** An entry's count, or -1 if it has none yet. */
    long count(int entry) {
        return counts[entry];
    }

    void put(int entry, BigCount count) {
        counts[entry] = count.saturated() == Long.MAX_VALUE ? -1 : count.saturated();
    }
}
