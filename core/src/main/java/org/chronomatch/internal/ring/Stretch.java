package org.chronomatch.internal.ring;

import java.util.stream.IntStream;
import org.chronomatch.internal.window.Window;

/** The positions whose rings are being counted, and the window before them. It is read-only while they are. */
final class Stretch {
    final int low;

    /** A ring counts if its newest edge is at this position or later. */
    final int firstNew;

    final int high;

    /** Those that have two or more edges in it. */
    final int[] vertices;

    private final int[] degrees;
    private final int[] windowStarts;
    private final int[] windowEnds;

    Stretch(Window window, long length, int low, int firstNew) {
        this.low = low;
        this.firstNew = firstNew;
        high = window.end();
        degrees = new int[window.vertexCapacity()];
        windowStarts = new int[high - low];
        windowEnds = new int[high - low];
        for (int position = low, start = low, end = low; position < high; position++) {
            degrees[window.source(position)]++;
            degrees[window.target(position)]++;
            start = window.firstAtLeastNear(start, low, position, window.time(position), 1 - length);
            end = window.firstAtLeastNear(end, position, high, window.time(position), length);
            windowStarts[position - low] = start;
            windowEnds[position - low] = end;
        }
        vertices = IntStream.range(0, degrees.length)
                .filter(vertex -> degrees[vertex] > 1)
                .toArray();
    }

    /** Whether a vertex comes before another in the order by degree, and has the two edges that it takes to be in a ring. */
    boolean isBelow(int vertex, int top) {
        return degrees[vertex] > 1
                && (degrees[vertex] < degrees[top] || (degrees[vertex] == degrees[top] && vertex < top));
    }

    /** The edges from this position up to {@link #windowEnd} are less than a window from a given one. */
    int windowStart(int position) {
        return windowStarts[position - low];
    }

    int windowEnd(int position) {
        return windowEnds[position - low];
    }
}
