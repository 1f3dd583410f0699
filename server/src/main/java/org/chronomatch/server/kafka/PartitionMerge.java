package org.chronomatch.server.kafka;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.chronomatch.graph.Edge;
import org.chronomatch.server.service.Service;

/**
 * Merges the partitions of a topic by event time. The oldest record goes next, once every other partition either has one
 * waiting too, or was seen to be read to its end a while after that record came. So an idle partition delays each record
 * by that while and no more, and a partition that is merely slow to fetch is waited for.
 */
final class PartitionMerge {
    /** A record. Times of fetching are from {@link System#nanoTime()}. */
    record Fetched(int partition, long offset, Service.Delivered delivered, long fetchedAt) {
        long time() {
            Edge edge = delivered.parsed().edge();
            return edge == null ? Long.MIN_VALUE : edge.time();
        }
    }

    private final long idleNanos;
    private final Map<Integer, Deque<Fetched>> queues = new TreeMap<>();
    private final Map<Integer, Long> emptyAt = new HashMap<>();

    PartitionMerge(Duration idle) {
        idleNanos = idle.toNanos();
    }

    Deque<Fetched> queue(int partition) {
        return queues.computeIfAbsent(partition, number -> new ArrayDeque<>());
    }

    /** The broker had nothing in a partition, at that moment, that has not been fetched. */
    void readToEnd(int partition, long nanos) {
        emptyAt.put(partition, nanos);
    }

    /** Whether some record has waited long enough for it to be worth asking the broker. */
    boolean isOverdue(long nanos) {
        return oldest().filter(record -> nanos - record.fetchedAt() >= idleNanos)
                .isPresent();
    }

    private Optional<Fetched> oldest() {
        return queues.values().stream()
                .filter(queue -> !queue.isEmpty())
                .map(Deque::element)
                .min(Comparator.comparingLong(Fetched::time));
    }

    /** Removes the records that may go, in order. */
    List<Fetched> release() {
        List<Fetched> released = new ArrayList<>();
        for (Fetched next; (next = oldest().filter(this::mayGo).orElse(null)) != null; ) {
            released.add(queue(next.partition()).remove());
        }
        return released;
    }

    private boolean mayGo(Fetched record) {
        return record.delivered().parsed().edge() == null
                || queues.entrySet().stream()
                        .allMatch(other -> !other.getValue().isEmpty()
                                || (emptyAt.containsKey(other.getKey())
                                        && emptyAt.get(other.getKey()) - record.fetchedAt() >= idleNanos));
    }
}
