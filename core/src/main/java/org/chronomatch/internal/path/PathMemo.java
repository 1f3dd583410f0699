package org.chronomatch.internal.path;

import java.util.Arrays;

/**
 * Rows of counts by key, in a bounded space. A key is some words, all keys having equally many. When the space is full it forgets
 * everything, which a depth-first search can afford: what it needs next, it has mostly worked out last.
 */
final class PathMemo {
    static final int ABSENT = -1;

    private static final long SPREAD = 0x9E3779B97F4A7C15L;

    private final int mostWords;

    /** Each row is its key, a header and its counts. No row starts at 0. */
    private long[] rows = new long[64];

    private int used = 1;

    /** Open-addressed: the high half of a hash, and in the low half the start of a row. */
    private long[] slots = new long[16];

    private int mask = slots.length - 1;
    private int size;
    private int keyWords;

    PathMemo(int mostWords) {
        this.mostWords = mostWords;
    }

    /** Empties it, at a cost that follows what it has held since the last time. */
    void clear(int wordsInKey) {
        keyWords = wordsInKey;
        Arrays.fill(slots, 0, mask + 1, 0);
        mask = 15;
        used = 1;
        size = 0;
    }

    /** The row of a key, or {@link #ABSENT}. */
    int find(long[] key) {
        int slot = slotOf(key, hash(key));
        return slots[slot] == 0 ? ABSENT : (int) slots[slot] + keyWords;
    }

    private int hash(long[] key) {
        long hash = 0;
        for (int i = 0; i < keyWords; i++) {
            hash = (Long.rotateLeft(hash, 29) ^ key[i] ^ key[i] >>> 32) * SPREAD;
        }
        return (int) (hash >>> 32);
    }

    private int slotOf(long[] key, int hash) {
        int slot = hash & mask;
        while (slots[slot] != 0 && ((int) (slots[slot] >>> 32) != hash || !hasKey((int) slots[slot], key))) {
            slot = (slot + 1) & mask;
        }
        return slot;
    }

    private boolean hasKey(int start, long[] key) {
        long difference = 0;
        for (int i = 0; i < keyWords; i++) {
            difference |= rows[start + i] ^ key[i];
        }
        return difference == 0;
    }

    /**
     * Keeps some counts under a key, in place of any that it has.
     *
     * @param reach what {@link #reach} is to give
     */
    void put(long[] key, long[] counts, int length, int reach) {
        int words = keyWords + 1 + length;
        if (used + words > rows.length) {
            makeRoom(words);
        }
        if (2 * size > mask) {
            growSlots();
        }
        int hash = hash(key);
        slots[slotOf(key, hash)] = (long) hash << 32 | used;
        size++;
        System.arraycopy(key, 0, rows, used, keyWords);
        rows[used + keyWords] = (long) reach << 32 | length;
        System.arraycopy(counts, 0, rows, used + keyWords + 1, length);
        used += words;
    }

    private void makeRoom(int words) {
        if (rows.length >= mostWords) {
            Arrays.fill(slots, 0, mask + 1, 0);
            used = 1;
            size = 0;
        }
        if (used + words > rows.length) {
            rows = Arrays.copyOf(rows, Math.max(2 * rows.length, used + words));
        }
    }

    private void growSlots() {
        long[] old = Arrays.copyOf(slots, mask + 1);
        mask = 2 * mask + 1;
        slots = slots.length > mask ? slots : new long[mask + 1];
        Arrays.fill(slots, 0, old.length, 0);
        for (long entry : old) {
            if (entry != 0) {
                int slot = (int) (entry >>> 32) & mask;
                while (slots[slot] != 0) {
                    slot = (slot + 1) & mask;
                }
                slots[slot] = entry;
            }
        }
    }

    /** Up to which index the counts of a row have been worked out. Those from its length on are zero. */
    int reach(int row) {
        return (int) (rows[row] >>> 32);
    }

    int length(int row) {
        return (int) rows[row];
    }

    void copyCounts(int row, long[] counts, int length) {
        System.arraycopy(rows, row + 1, counts, 0, length);
    }
}
