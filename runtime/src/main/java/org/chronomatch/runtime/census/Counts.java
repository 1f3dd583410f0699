package org.chronomatch.runtime.census;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Exact counts for a few of many cells, in some twelve bytes each. Amounts may be negative. For any thread. */
final class Counts {
    private int[] cells = new int[2];
    private long[] counts = new long[2];
    private int size;

    /** What has not fitted a {@code long}, by cell. */
    private @Nullable Map<Integer, BigInteger> carried;

    synchronized void add(int cell, long amount) {
        int at = Arrays.binarySearch(cells, 0, size, cell);
        at = at >= 0 ? at : insert(-at - 1, cell);
        if (overflows(counts[at], amount)) {
            carry(cell, BigInteger.valueOf(counts[at]));
            counts[at] = 0;
        }
        counts[at] += amount;
    }

    synchronized void add(int cell, BigInteger amount) {
        boolean fits = amount.bitLength() < Long.SIZE;
        add(cell, fits ? amount.longValue() : 0);
        if (!fits) {
            carry(cell, amount);
        }
    }

    private static boolean overflows(long count, long amount) {
        long sum = count + amount;
        return ((count ^ sum) & (amount ^ sum)) < 0;
    }

    private void carry(int cell, BigInteger amount) {
        carried = carried != null ? carried : new HashMap<>();
        carried.merge(cell, amount, BigInteger::add);
    }

    private int insert(int at, int cell) {
        if (size == cells.length) {
            cells = Arrays.copyOf(cells, 2 * size);
            counts = Arrays.copyOf(counts, 2 * size);
        }
        System.arraycopy(cells, at, cells, at + 1, size - at);
        System.arraycopy(counts, at, counts, at + 1, size - at);
        cells[at] = cell;
        counts[at] = 0;
        size++;
        return at;
    }

    synchronized BigInteger get(int cell) {
        int at = Arrays.binarySearch(cells, 0, size, cell);
        BigInteger count = BigInteger.valueOf(at < 0 ? 0 : counts[at]);
        return carried == null ? count : count.add(carried.getOrDefault(cell, BigInteger.ZERO));
    }

    /** Those whose count is not zero, in order. */
    synchronized int[] cells() {
        return Arrays.stream(cells, 0, size)
                .filter(cell -> get(cell).signum() != 0)
                .toArray();
    }
}
