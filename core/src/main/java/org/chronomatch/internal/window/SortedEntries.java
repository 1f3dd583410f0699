package org.chronomatch.internal.window;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * {@link Entries} in order of a key, and those of one key in order of time. It is a B-tree of two levels: a list of blocks
 * that split when they are full and merge when they are nearly empty. A place in it is a <em>cursor</em>, which holds a
 * block and an offset, and is valid until the next change.
 */
public final class SortedEntries {
    private static final int OFFSET_BITS = 7;
    private static final int BLOCK_SIZE = 1 << OFFSET_BITS;
    private static final int FIRST_CAPACITY = 16;

    /** Each holds keys and entries by turns. Only the first may be empty, and then it is the only one. */
    private long[][] blocks = {new long[2 * FIRST_CAPACITY]};

    private int[] sizes = new int[1];

    /** For each block but the first, a pair that is above all before it and at most all in it. */
    private long[] separators = new long[2];

    private int blockCount = 1;

    void insert(long key, long entry) {
        int block = blockOf(key, entry);
        if (sizes[block] == BLOCK_SIZE) {
            split(block);
            block = blockOf(key, entry);
        } else if (2 * sizes[block] == blocks[block].length) {
            blocks[block] = Arrays.copyOf(blocks[block], 2 * blocks[block].length);
        }
        long[] pairs = blocks[block];
        int at = 2 * firstAtLeast(pairs, 0, sizes[block], key, entry);
        System.arraycopy(pairs, at, pairs, at + 2, 2 * sizes[block]++ - at);
        pairs[at] = key;
        pairs[at + 1] = entry;
    }

    /** Removes a pair, which must be there. */
    void remove(long key, long entry) {
        int block = blockOf(key, entry);
        long[] pairs = blocks[block];
        int at = 2 * firstAtLeast(pairs, 0, sizes[block], key, entry);
        System.arraycopy(pairs, at + 2, pairs, at, 2 * --sizes[block] - at);
        int left = block > 0 ? block - 1 : 0;
        if (blockCount > 1 && (sizes[block] == 0 || sizes[left] + sizes[left + 1] <= BLOCK_SIZE / 2)) {
            mergeWithNext(left);
        }
    }

    private int blockOf(long key, long entry) {
        return firstAtLeast(separators, 1, blockCount, key, entry + 1) - 1;
    }

    private static int firstAtLeast(long[] pairs, int from, int to, long key, long entry) {
        int low = from;
        int high = to;
        while (low < high) {
            int middle = (low + high) >>> 1;
            if (pairs[2 * middle] < key || (pairs[2 * middle] == key && pairs[2 * middle + 1] < entry)) {
                low = middle + 1;
            } else {
                high = middle;
            }
        }
        return low;
    }

    private void split(int block) {
        if (blockCount == blocks.length) {
            blocks = Arrays.copyOf(blocks, 2 * blockCount);
            sizes = Arrays.copyOf(sizes, 2 * blockCount);
            separators = Arrays.copyOf(separators, 4 * blockCount);
        }
        shift(block + 1, 1);
        long[] upper = new long[2 * BLOCK_SIZE];
        System.arraycopy(blocks[block], BLOCK_SIZE, upper, 0, BLOCK_SIZE);
        blocks[block + 1] = upper;
        sizes[block] = BLOCK_SIZE / 2;
        sizes[block + 1] = BLOCK_SIZE / 2;
        System.arraycopy(upper, 0, separators, 2 * (block + 1), 2);
    }

    private void mergeWithNext(int block) {
        System.arraycopy(blocks[block + 1], 0, blocks[block], 2 * sizes[block], 2 * sizes[block + 1]);
        sizes[block] += sizes[block + 1];
        shift(block + 2, -1);
        blocks[blockCount] = blocks[0];
    }

    /** Moves the blocks from one on by a place. */
    private void shift(int from, int by) {
        System.arraycopy(blocks, from, blocks, from + by, blockCount - from);
        System.arraycopy(sizes, from, sizes, from + by, blockCount - from);
        System.arraycopy(separators, 2 * from, separators, 2 * (from + by), 2 * (blockCount - from));
        blockCount += by;
    }

    /** The cursor of the first pair that is at least a key with an entry at a position. */
    public long seek(long key, int position) {
        long entry = Entries.of(position, 0);
        int block = blockOf(key, entry);
        return (long) block << Integer.SIZE | firstAtLeast(blocks[block], 0, sizes[block], key, entry);
    }

    /** The number of entries between two cursors, or some number from {@code enough} on if there are more. */
    public int count(long from, long to, int enough) {
        int count = (int) to - (int) from;
        for (int block = (int) (from >> Integer.SIZE);
                block < to >> Integer.SIZE && count - BLOCK_SIZE < enough;
                block++) {
            count += sizes[block];
        }
        return count;
    }

    /**
     * Copies the entries between two cursors whose positions lie in a range, until the array is full.
     *
     * @param filled how many the array has already
     * @return how many it has then
     */
    public int copy(long from, long to, int low, int high, long[] into, int filled, int room) {
        int count = filled;
        int lastBlock = (int) (to >> Integer.SIZE);
        for (int block = (int) (from >> Integer.SIZE), at = (int) from; block <= lastBlock; block++, at = 0) {
            long[] pairs = blocks[block];
            for (int end = block == lastBlock ? (int) to : sizes[block]; at < end; at++) {
                if (count == room) {
                    return count;
                }
                long entry = pairs[2 * at + 1];
                into[count] = entry;
                count += isInRange(entry, low, high) ? 1 : 0;
            }
        }
        return count;
    }

    /**
     * Counts the entries between two cursors whose positions lie in a range, up to {@code most}.
     *
     * @param taken the neighbours whose entries are left out, if any are
     */
    public int countInRange(long from, long to, int low, int high, boolean @Nullable [] taken, int most) {
        int count = 0;
        int lastBlock = (int) (to >> Integer.SIZE);
        for (int block = (int) (from >> Integer.SIZE), at = (int) from;
                block <= lastBlock && count < most;
                block++, at = 0) {
            long[] pairs = blocks[block];
            for (int end = block == lastBlock ? (int) to : sizes[block]; at < end; at++) {
                long entry = pairs[2 * at + 1];
                count += isInRange(entry, low, high) && (taken == null || !taken[Entries.neighbour(entry)]) ? 1 : 0;
            }
        }
        return Math.min(count, most);
    }

    private static boolean isInRange(long entry, int low, int high) {
        return Entries.position(entry) >= low && Entries.position(entry) < high;
    }
}
