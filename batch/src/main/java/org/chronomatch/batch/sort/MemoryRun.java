package org.chronomatch.batch.sort;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Predicate;
import org.chronomatch.graph.Edge;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.EdgeFormat;

/** Edges packed into one buffer, and then sorted by a stable merge sort of their offsets. */
final class MemoryRun implements Run {
    private final ByteSink packed = new ByteSink();
    private ByteBuffer bytes = ByteBuffer.allocate(1 << 12);
    private int[] offsets = new int[64];
    private long[] times = new long[64];
    private int size;
    private int next;

    void add(Edge edge, Predicate<String> isRead) {
        EdgeFormat.write(edge, isRead, packed.clear());
        if (bytes.remaining() < HEADER + packed.size()) {
            bytes = ByteBuffer.allocate(bytes.capacity() * 3 / 2 + HEADER + packed.size())
                    .put(bytes.flip());
        }
        if (size == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * size);
            times = Arrays.copyOf(times, 2 * size);
        }
        offsets[size] = bytes.position();
        times[size++] = edge.time();
        bytes.putInt(packed.size()).put(packed.array(), 0, packed.size());
    }

    int bytesUsed() {
        return bytes.position();
    }

    /** Ends the adding and starts the reading. */
    void sort() {
        int[] otherOffsets = new int[offsets.length];
        long[] otherTimes = new long[times.length];
        for (int width = 1; width < size; width *= 2) {
            for (int low = 0; low < size; low += 2 * width) {
                int middle = Math.min(low + width, size);
                int high = Math.min(middle + width, size);
                for (int left = low, right = middle, to = low; to < high; to++) {
                    int from = right == high || (left < middle && times[left] <= times[right]) ? left++ : right++;
                    otherOffsets[to] = offsets[from];
                    otherTimes[to] = times[from];
                }
            }
            int[] sortedOffsets = otherOffsets;
            long[] sortedTimes = otherTimes;
            otherOffsets = offsets;
            otherTimes = times;
            offsets = sortedOffsets;
            times = sortedTimes;
        }
        next = 0;
    }

    @Override
    public boolean advance() {
        return ++next <= size;
    }

    @Override
    public ByteBuffer current() {
        return bytes.position(offsets[next - 1]);
    }

    /** Empties the run for further use. */
    @Override
    public void close() {
        bytes.clear();
        size = 0;
    }
}
