package org.chronomatch.internal.engine;

import java.util.HashMap;
import java.util.Map;
import java.util.PriorityQueue;
import org.jspecify.annotations.Nullable;

/** The groups that are at their threshold, each with a <em>deadline</em>: an expiry before which it cannot close. */
final class OpenGroups {
    /** What is kept of an open group. */
    static final class Open implements Comparable<Open> {
        final GroupKey group;
        private final long serial;

        /** The time of the edges whose expiry is the deadline. */
        private long deadline;

        /** How often the deadline has been put off. */
        int renewals;

        private Open(GroupKey group, long serial) {
            this.group = group;
            this.serial = serial;
        }

        @Override
        public int compareTo(Open other) {
            return deadline != other.deadline
                    ? Long.compare(deadline, other.deadline)
                    : Long.compare(serial, other.serial);
        }
    }

    private final Map<GroupKey, Open> byGroup = new HashMap<>();
    private final PriorityQueue<Open> byDeadline = new PriorityQueue<>();
    private long opened;

    boolean isEmpty() {
        return byGroup.isEmpty();
    }

    boolean contains(GroupKey group) {
        return byGroup.containsKey(group);
    }

    /** Whether a group is open, and sure to be so for as long as the edges of a time are live. */
    boolean staysOpen(GroupKey group, long oldestTime) {
        Open open = byGroup.get(group);
        return open != null && open.deadline >= oldestTime;
    }

    void open(GroupKey group, long deadline) {
        Open open = new Open(group, opened++);
        byGroup.put(group, open);
        schedule(open, deadline);
    }

    /** The next group whose deadline has come, which has to be {@linkplain #schedule scheduled} again or closed; or null. */
    @Nullable
    Open nextDue(long expiredTime) {
        Open first = byDeadline.peek();
        return first != null && first.deadline <= expiredTime ? byDeadline.remove() : null;
    }

    void schedule(Open open, long deadline) {
        open.deadline = deadline;
        byDeadline.add(open);
    }

    void close(Open open) {
        byGroup.remove(open.group);
    }
}
