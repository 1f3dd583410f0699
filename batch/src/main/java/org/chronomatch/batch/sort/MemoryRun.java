package org.chronomatch.batch.sort;

import java.nio.BufferOverflowException;
import java.nio.ByteBuffer;
import java.util.Arrays;
import org.chronomatch.graph.Edge;

/** Edges packed into one buffer, and then sorted by a stable merge sort of their offsets. */
final class MemoryRun implements Run {
    private ByteBuffer bytes = ByteBuffer.allocate(1 << 12);
    private int[] offsets = new int[64];
    private long[] times = new long[64];
    private int size;
    private int next;

    void add(Edge edge, EdgeCodec codec) {
        int start = bytes.position();
        while (true) {
            try {
                codec.write(edge, bytes.putLong(edge.time()).putInt(0));
                break;
            } catch (BufferOverflowException full) {
                bytes = ByteBuffer.allocate(bytes.capacity() * 3 / 2)
                        .put(bytes.position(start).flip());
            }
        }
        bytes.putInt(start + Long.BYTES, bytes.position() - start - HEADER);
        if (size == offsets.length) {
            offsets = Arrays.copyOf(offsets, 2 * size);
            times = Arrays.copyOf(times, 2 * size);
        }
        offsets[size] = start;
        times[size++] = edge.time();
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
