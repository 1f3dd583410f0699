package org.chronomatch.runtime.order;

import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.function.Supplier;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/** Reads a log back in order of time, from chunks that may overlap. Only those that overlap are in memory together. */
public final class ChunkOrder implements Iterator<SequencedEdge> {
    /** Some edges of a log, of which none is before a time, and the way to read them. */
    public record Chunk(long firstTime, Supplier<List<SequencedEdge>> edges) {}

    private final Deque<Chunk> unread;
    private final WaitingEdges read = new WaitingEdges();
    private @Nullable SequencedEdge next;

    public ChunkOrder(List<Chunk> chunks) {
        unread = new ArrayDeque<>(chunks.stream()
                .sorted(Comparator.comparingLong(Chunk::firstTime))
                .toList());
    }

    @Override
    public boolean hasNext() {
        while (next == null && !unread.isEmpty()) {
            long bound = unread.element().firstTime();
            next = bound == Long.MIN_VALUE ? null : read.pollThrough(bound - 1);
            if (next == null) {
                unread.remove().edges().get().forEach(read::add);
            }
        }
        next = next != null ? next : read.pollThrough(Long.MAX_VALUE);
        return next != null;
    }

    @Override
    public SequencedEdge next() {
        SequencedEdge edge = hasNext() ? next : null;
        if (edge == null) {
            throw new NoSuchElementException();
        }
        next = null;
        return edge;
    }
}
