package org.chronomatch.runtime.order;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.PriorityQueue;
import org.chronomatch.runtime.state.SequencedEdge;
import org.jspecify.annotations.Nullable;

/** Edges that wait for the clock, earliest first. Most come in order, and those never pay for a heap. */
final class WaitingEdges {
    private final Deque<SequencedEdge> inOrder = new ArrayDeque<>();
    private final PriorityQueue<SequencedEdge> stragglers = new PriorityQueue<>(SequencedEdge.ORDER);

    void add(SequencedEdge edge) {
        SequencedEdge last = inOrder.peekLast();
        if (last == null || SequencedEdge.ORDER.compare(last, edge) <= 0) {
            inOrder.add(edge);
        } else {
            stragglers.add(edge);
        }
    }

    /** Removes and returns the earliest edge, unless it is after a time or there is none. */
    @Nullable
    SequencedEdge pollThrough(long time) {
        SequencedEdge first = inOrder.peek();
        SequencedEdge straggler = stragglers.peek();
        if (straggler != null && (first == null || SequencedEdge.ORDER.compare(straggler, first) < 0)) {
            return straggler.time() <= time ? stragglers.remove() : null;
        }
        return first != null && first.time() <= time ? inOrder.remove() : null;
    }

    int size() {
        return inOrder.size() + stragglers.size();
    }
}
