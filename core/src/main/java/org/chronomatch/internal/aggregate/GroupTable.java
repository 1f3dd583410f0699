package org.chronomatch.internal.aggregate;

import java.util.Arrays;
import java.util.Objects;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Numbers a changing set of groups from 0. A rule at a hub can have millions open, so they are no objects for the collector
 * to trace. The table probes linearly, and closes each gap as it deletes.
 */
public class GroupTable {
    public static final int ABSENT = -1;

    private static final int BYTES_PER_VALUE = 56;

    private final int arity;
    private final int valueArity;

    /** A group's hash code in the high half, and one more than its number in the low; zero if empty. */
    private long[] slots = new long[2];

    /** The numbers in each key. For a free number of a group, the first is the next free one. */
    private int[] numbers = new int[0];

    /** The values in each key. It is empty until a key has one. */
    private @Nullable Object[] values = new Object[0];

    private int issued;
    private int firstFree = ABSENT;
    private int size;
    private int hashed;

    /** A table for keys of the same size as one. */
    public GroupTable(GroupKey like) {
        arity = like.numbers.length;
        valueArity = like.values.length;
    }

    public int size() {
        return size;
    }

    /** Every number is below this. */
    public int capacity() {
        return numbers.length / arity;
    }

    /** An estimate of the memory that it holds. */
    public long bytes() {
        return (long) Long.BYTES * slots.length
                + (long) Integer.BYTES * (numbers.length + values.length)
                + (values.length == 0 ? 0 : (long) BYTES_PER_VALUE * valueArity * size);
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
        if (size * arity == numbers.length) {
            numbers = Arrays.copyOf(numbers, Window.arraySize(Math.max(2, 2L * size) * arity));
        }
        int number = firstFree;
        if (number == ABSENT) {
            number = issued++;
        } else {
            firstFree = numbers[arity * number];
        }
        System.arraycopy(group.numbers, 0, numbers, arity * number, arity);
        for (int i = 0; i < valueArity; i++) {
            setValue(number, i, group.values[i]);
        }
        size++;
        return number;
    }

    private void setValue(int number, int index, @Nullable Object value) {
        if (value != null && valueArity * number >= values.length) {
            values = Arrays.copyOf(values, Window.arraySize((long) valueArity * capacity()));
        }
        if (valueArity * number < values.length) {
            values[valueArity * number + index] = value;
        }
    }

    private @Nullable Object value(int number, int index) {
        return valueArity * number < values.length ? values[valueArity * number + index] : null;
    }

    final boolean hasKey(int number, GroupKey group) {
        boolean same = true;
        for (int i = 0; same && i < arity; i++) {
            same = numbers[arity * number + i] == group.numbers[i];
        }
        for (int i = 0; same && i < valueArity; i++) {
            same = Objects.equals(value(number, i), group.values[i]);
        }
        return same;
    }

    public GroupKey group(int number) {
        GroupKey group = new GroupKey(arity, valueArity);
        System.arraycopy(numbers, arity * number, group.numbers, 0, arity);
        for (int i = 0; i < valueArity; i++) {
            group.values[i] = value(number, i);
        }
        return group;
    }

    /** One of the numbers in a key. */
    int part(int number, int index) {
        return numbers[arity * number + index];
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
        for (int i = 0; i < valueArity; i++) {
            setValue(number, i, null);
        }
        numbers[arity * number] = firstFree;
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
