package org.chronomatch.internal.aggregate;

import java.util.function.IntSupplier;

/**
 * A table for keys whose last part nearly tells them apart, and lies in a short range: a vertex, or an edge of the window.
 * The first key with each such part has a place of its own, and only the others are hashed.
 */
final class DenseGroupTable extends GroupTable {
    private final int last;
    private final IntSupplier range;

    /** One more than the number of a key, by its last part modulo the length; zero for none. */
    private int[] places = new int[1];

    /** @param range a power of two that may grow, and that the last parts in use mostly differ by less than */
    DenseGroupTable(GroupKey like, IntSupplier range) {
        super(like);
        last = like.numbers.length - 1;
        this.range = range;
    }

    @Override
    public int find(GroupKey group) {
        int number = places[placeOf(group.vertex(last))] - 1;
        return number != ABSENT && hasKey(number, group) ? number : super.find(group);
    }

    @Override
    public int add(GroupKey group) {
        if (places.length < range.getAsInt()) {
            grow();
        }
        int place = placeOf(group.vertex(last));
        if (places[place] != 0) {
            return super.add(group);
        }
        int number = issue(group);
        places[place] = number + 1;
        return number;
    }

    @Override
    public void remove(int number) {
        int place = placeOf(part(number, last));
        if (places[place] == number + 1) {
            places[place] = 0;
            release(number);
        } else {
            super.remove(number);
        }
    }

    private int placeOf(int part) {
        return part & (places.length - 1);
    }

    /** Parts that had different places have them under a wider mask too. */
    private void grow() {
        int[] old = places;
        places = new int[range.getAsInt()];
        for (int filled : old) {
            if (filled != 0) {
                places[placeOf(part(filled - 1, last))] = filled;
            }
        }
    }
}
