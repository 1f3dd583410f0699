package org.chronomatch.internal.engine;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.Stream;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.aggregate.GroupTable;

/**
 * The groups that are at their threshold, each with a <em>deadline</em>: an expiry before which it cannot close. An open
 * group has a number, under which all that is kept of it lies in arrays.
 */
final class OpenGroups {
    private final GroupTable table;
    private final DeadlineQueue queue = new DeadlineQueue();

    /** The time of the edges whose expiry is the deadline. */
    private long[] deadlines = new long[0];

    /** The order of opening, in which those that close together are told. */
    private long[] serials = new long[0];

    private int[] renewals = new int[0];
    private long opened;

    private final BitSet numbers = new BitSet();

    /** @param arity the number of vertices in a group */
    OpenGroups(int arity) {
        table = new GroupTable(arity);
    }

    boolean isEmpty() {
        return table.size() == 0;
    }

    boolean contains(GroupKey group) {
        return table.find(group) != GroupTable.ABSENT;
    }

    /** Whether a group is open, and sure to be so for as long as the edges of a time are live. */
    boolean staysOpen(GroupKey group, long oldestTime) {
        int number = table.find(group);
        return number != GroupTable.ABSENT && deadlines[number] >= oldestTime;
    }

    void open(GroupKey group, long deadline) {
        int number = table.add(group);
        if (deadlines.length < table.capacity()) {
            deadlines = Arrays.copyOf(deadlines, table.capacity());
            serials = Arrays.copyOf(serials, table.capacity());
            renewals = Arrays.copyOf(renewals, table.capacity());
        }
        serials[number] = opened++;
        numbers.set(number);
        renewals[number] = 0;
        schedule(number, deadline);
    }

    boolean hasAnyDue(long expiredTime) {
        return queue.hasAnyBy(expiredTime);
    }

    /** The number of the group with the first deadline, which then has to be {@linkplain #renew renewed} or closed. */
    int nextDue() {
        return queue.remove();
    }

    GroupKey group(int number) {
        return table.group(number);
    }

    /** How often a group's deadline has been put off. */
    int renewals(int number) {
        return renewals[number];
    }

    void renew(int number, long deadline) {
        renewals[number]++;
        schedule(number, deadline);
    }

    private void schedule(int number, long deadline) {
        deadlines[number] = deadline;
        queue.add(deadline, serials[number], number);
    }

    void close(int number) {
        table.remove(number);
        numbers.clear(number);
    }

    Stream<GroupKey> all() {
        return numbers.stream().mapToObj(table::group);
    }
}
