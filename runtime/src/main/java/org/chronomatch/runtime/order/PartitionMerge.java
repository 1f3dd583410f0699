package org.chronomatch.runtime.order;

import static java.util.Objects.requireNonNull;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.runtime.state.ClockState;
import org.jspecify.annotations.Nullable;

/**
 * Merges the partitions of a stream by event time. The oldest record goes next, once every other partition either has one
 * waiting too, or was seen to be read to its end a while after that record came. So an idle partition delays each record
 * by that while and no more, and a partition that is merely slow to fetch is waited for.
 *
 * <p>A record far ahead would never be the oldest, and would keep its partition standing. The record behind it shows it
 * for a <em>stray</em>, and it then goes at once, marked as such. Moments of real time are in nanoseconds.
 */
public final class PartitionMerge<T> {
    /** The time of a record that is no edge, and so waits for nothing. */
    public static final long NO_TIME = Long.MIN_VALUE;

    /** A record whose turn has come. */
    public record Released<T>(T record, boolean stray) {}

    private record Fetched<T>(T record, long time, long fetchedAt) {}

    private final long idleNanos;
    private final Map<Integer, Partition> partitions = new TreeMap<>();

    public PartitionMerge(Duration idle) {
        idleNanos = idle.toNanos();
    }

    /** From now on the others wait for this partition. */
    public void addPartition(int partition) {
        partitions.computeIfAbsent(partition, number -> new Partition());
    }

    public void add(int partition, T record, long time, long now) {
        partition(partition).queue.add(new Fetched<>(record, time, now));
    }

    private Partition partition(int number) {
        return requireNonNull(partitions.get(number));
    }

    public int queued(int partition) {
        return partition(partition).queue.size();
    }

    public boolean isEmpty() {
        return oldest() == null;
    }

    /** The partition had nothing, at that moment, that has not been added. */
    public void readToEnd(int partition, long now) {
        partition(partition).emptyAt = now;
    }

    /** Whether some record has waited long enough for it to be worth asking which partitions are at their end. */
    public boolean isOverdue(long now) {
        Partition first = oldest();
        return first != null && now - first.queue.element().fetchedAt() >= idleNanos;
    }

    /**
     * Removes the records that may go, in order.
     *
     * @param stream how far it has come
     * @param stride the distance in time past which a step forward is suspect
     */
    public List<Released<T>> release(ClockState stream, long stride) {
        long newestReleased = stream.newest();
        List<Released<T>> released = new ArrayList<>();
        while (true) {
            long inTime = Math.max(stream.clock(), Ticks.minus(newestReleased, stride));
            for (Partition partition : partitions.values()) {
                while (partition.startsWithStray(inTime, stride)) {
                    released.add(new Released<>(partition.queue.remove().record(), true));
                }
            }
            Partition first = oldest();
            if (first == null || !mayGo(first.queue.element(), stride) || first.awaitsSecond(newestReleased, stride)) {
                return released;
            }
            newestReleased = Math.max(newestReleased, first.queue.element().time());
            released.add(new Released<>(first.queue.remove().record(), false));
        }
    }

    private @Nullable Partition oldest() {
        Partition oldest = null;
        for (Partition partition : partitions.values()) {
            if (!partition.queue.isEmpty()
                    && (oldest == null
                            || partition.queue.element().time()
                                    < oldest.queue.element().time())) {
                oldest = partition;
            }
        }
        return oldest;
    }

    private boolean mayGo(Fetched<T> record, long stride) {
        for (Partition other : partitions.values()) {
            if (record.time() != NO_TIME && other.mayHaveOlder(record, stride)) {
                return false;
            }
        }
        return true;
    }

    private final class Partition {
        final Deque<Fetched<T>> queue = new ArrayDeque<>();

        @Nullable
        Long emptyAt;

        /** The time of the next edge behind the first record, or {@link #NO_TIME}. */
        private long secondTime() {
            Iterator<Fetched<T>> records = queue.iterator();
            for (records.next(); records.hasNext(); ) {
                long time = records.next().time();
                if (time != NO_TIME) {
                    return time;
                }
            }
            return NO_TIME;
        }

        boolean startsWithStray(long inTime, long stride) {
            if (queue.isEmpty() || queue.element().time() == NO_TIME) {
                return false;
            }
            long second = secondTime();
            return second != NO_TIME
                    && second >= inTime
                    && Ticks.leaps(second, queue.element().time(), stride);
        }

        /** A lone record that leaps waits, as for an idle partition, for the one that could show it to be a stray. */
        boolean awaitsSecond(long newest, long stride) {
            Fetched<T> record = queue.element();
            return record.time() != NO_TIME
                    && Ticks.leaps(newest, record.time(), stride)
                    && secondTime() == NO_TIME
                    && !wasIdleAfter(record);
        }

        private boolean wasIdleAfter(Fetched<T> record) {
            return emptyAt != null && emptyAt - record.fetchedAt() >= idleNanos;
        }

        /** A lone record that is far ahead may yet prove a stray, so it says nothing of what follows it. */
        boolean mayHaveOlder(Fetched<T> record, long stride) {
            boolean unknown = queue.isEmpty()
                    || (Ticks.leaps(record.time(), queue.element().time(), stride) && secondTime() == NO_TIME);
            return unknown && !wasIdleAfter(record);
        }
    }
}
