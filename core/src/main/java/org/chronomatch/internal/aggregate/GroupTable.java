package org.chronomatch.internal.aggregate;

import java.util.Arrays;
import org.chronomatch.internal.window.Window;

/**
 * Numbers a changing set of groups from 0. A rule at a hub can have millions open, so they are no objects for the collector
 * to trace. The table probes linearly, and closes each gap as it deletes.
 */
public class GroupTable {
    public static final int ABSENT = -1;

    private final int arity;

    /** A group's hash code in the high half, and one more than its number in the low; zero if empty. */
    private long[] slots = new long[2];

    /** The vertices of each group. For a free number, the first is the next free one. */
    private int[] vertices = new int[0];

    private int issued;
    private int firstFree = ABSENT;
    private int size;
    private int hashed;

    public GroupTable(int arity) {
        this.arity = arity;
    }

    public int size() {
        return size;
    }

    /** Every number is below this. */
    public int capacity() {
        return vertices.length / arity;
    }

    /** The number of a group, or {@link #ABSENT}. */
    public int find(GroupKey group) {
        int hash = group.hashCode();
        for (int slot = home(hash); slots[slot] != 0; slot = next(slot)) {
            if (hashIn(slots[slot]) == hash && hasKey(numberIn(slots[slot]), group)) {
                return numberIn(slots[slot]);
            }
        }
        return ABSENT;
    }

    /** Adds a group that is not there, and returns its number. */
    public int add(GroupKey group) {
        if (2 * ++hashed > slots.length) {
            growSlots();
        }
        int number = issue(group);
        insert((long) group.hashCode() << Integer.SIZE | (number + 1));
        return number;
    }

    /** Numbers a key without hashing it. */
    final int issue(GroupKey group) {
        if (size * arity == vertices.length) {
            vertices = Arrays.copyOf(vertices, Window.arraySize(Math.max(2, 2L * size) * arity));
        }
        int number = firstFree;
        if (number == ABSENT) {
            number = issued++;
        } else {
            firstFree = vertices[arity * number];
        }
        group.copyTo(vertices, arity * number);
        size++;
        return number;
    }

    final boolean hasKey(int number, GroupKey group) {
        return group.isAt(vertices, arity * number);
    }

    public GroupKey group(int number) {
        return GroupKey.at(vertices, arity * number, arity);
    }

    /** One of the numbers in a key. */
    int part(int number, int index) {
        return vertices[arity * number + index];
    }

    public void remove(int number) {
        int gap = home(group(number).hashCode());
        while (numberIn(slots[gap]) != number) {
            gap = next(gap);
        }
        int mask = slots.length - 1;
        for (int slot = next(gap); slots[slot] != 0; slot = next(slot)) {
            if (((slot - home(hashIn(slots[slot]))) & mask) >= ((slot - gap) & mask)) {
                slots[gap] = slots[slot];
                gap = slot;
            }
        }
        slots[gap] = 0;
        hashed--;
        release(number);
    }

    final void release(int number) {
        vertices[arity * number] = firstFree;
        firstFree = number;
        size--;
    }

    private void growSlots() {
        long[] old = slots;
        slots = new long[Window.arraySize(2L * old.length)];
        for (long filled : old) {
            if (filled != 0) {
                insert(filled);
            }
        }
    }

    private void insert(long filled) {
        int slot = home(hashIn(filled));
        while (slots[slot] != 0) {
            slot = next(slot);
        }
        slots[slot] = filled;
    }

    /** The high bits of a hash code are the well mixed ones. */
    private int home(int hash) {
        return hash >>> (Integer.numberOfLeadingZeros(slots.length) + 1);
    }

    private int next(int slot) {
        return (slot + 1) & (slots.length - 1);
    }

    private static int hashIn(long filled) {
        return (int) (filled >> Integer.SIZE);
    }

    private static int numberIn(long filled) {
        return (int) filled - 1;
    }
}
