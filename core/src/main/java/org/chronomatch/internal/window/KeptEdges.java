package org.chronomatch.internal.window;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Edge;
import org.chronomatch.value.TypedProperties;
import org.jspecify.annotations.Nullable;

/**
 * The edges of a window as events show them, in a ring beside the window's own. They come as rows of
 * batches, and an {@link Edge} is made only for an event. A batch of which the window takes few rows is not worth its memory, so at
 * its end the live rows are {@linkplain #detach made into edges}.
 */
final class KeptEdges {
    private static final int BYTES_PER_EDGE = 160;

    /** A row of a batch costs at most this share of an edge that has been made. */
    private static final int ROWS_PER_EDGE = 2;

    /** Of so many edges, one is measured. Each of those has this share in the mean. */
    private static final int EDGES_PER_SAMPLE = 16;

    /** In each slot an edge, or a batch. */
    private @Nullable Object[] holders = new Object[0];

    /** It is empty until there is a batch. */
    private int[] rows = new int[0];

    private long added;
    private long meanBytes;

    void add(int slot, EdgeBatch batch, int row) {
        if (!batch.isListed()) {
            rows = rows.length == 0 ? new int[holders.length] : rows;
            rows[slot] = row;
        }
        holders[slot] = batch.isListed() ? batch.get(row) : batch;
        if (added++ % EDGES_PER_SAMPLE == 0) {
            meanBytes += (BYTES_PER_EDGE + propertyBytes(batch, row) - meanBytes) / Math.min(EDGES_PER_SAMPLE, added);
        }
    }

    /** Whether a batch of which so many rows have been added is smaller than their edges would be. */
    static boolean isWorthKeeping(EdgeBatch batch, int rows) {
        return (long) ROWS_PER_EDGE * rows >= batch.rowsRetained();
    }

    /** Makes the edge in a slot, which then no longer holds its batch. */
    void detach(int slot) {
        holders[slot] = get(slot);
    }

    private static long propertyBytes(EdgeBatch batch, int row) {
        return batch.isListed() && batch.get(row).properties() instanceof TypedProperties typed
                ? typed.bytes()
                : batch.bytesPerRow();
    }

    Edge get(int slot) {
        return holders[slot] instanceof Edge edge ? edge : ((EdgeBatch) requireNonNull(holders[slot])).get(rows[slot]);
    }

    /** The edge in a slot, or the batch of which it is a {@link #row}. */
    Object holder(int slot) {
        return requireNonNull(holders[slot]);
    }

    int row(int slot) {
        return rows.length == 0 ? 0 : rows[slot];
    }

    void remove(int slot) {
        holders[slot] = null;
    }

    /** Doubles the ring, with the old one in both halves. */
    void grow(int capacity) {
        int old = holders.length;
        holders = Arrays.copyOf(holders, capacity);
        rows = Arrays.copyOf(rows, 2 * rows.length);
        System.arraycopy(holders, 0, holders, old, old);
        System.arraycopy(rows, 0, rows, rows.length / 2, rows.length / 2);
    }

    /** An estimate of the memory that each edge holds. */
    long bytesPerEdge() {
        return meanBytes;
    }
}
