package org.chronomatch.internal.window;

import java.util.Arrays;
import org.chronomatch.graph.Vertex;
import org.jspecify.annotations.Nullable;

/**
 * Numbers the vertices of the window from 0. A number is recycled when its vertex's last edge leaves, so memory follows
 * the window and never the stream.
 *
 * <p>The hash table probes linearly and closes each gap as it deletes, so it has no tombstones. Its hash has a random
 * seed, because whoever is being watched chooses the ids.
 */
final class VertexTable {
    private static final int EMPTY = -1;

    private final long seed = (System.nanoTime() * 0x9E3779B97F4A7C15L) | 1;

    /** A numeric id itself, or the hash of a text id with the sign bit set. */
    private long[] keys = new long[0];

    private @Nullable String[] texts = new String[0];

    /** The edge ends at a vertex; for a recycled number, the next recycled one. */
    private int[] uses = new int[0];

    private int[] slots = new int[0];
    private int shift;
    private int issued;
    private int firstRecycled = EMPTY;

    VertexTable() {
        grow();
    }

    /** Every number is below this. */
    int capacity() {
        return keys.length;
    }

    /** The number of a vertex, which is one use more. */
    int acquire(Vertex vertex) {
        if (firstRecycled == EMPTY && issued == keys.length) {
            grow();
        }
        String text = vertex.numericId() < 0 ? vertex.id() : null;
        long key = text == null ? vertex.numericId() : hash(text) | Long.MIN_VALUE;
        int slot = home(key);
        for (int number; (number = slots[slot]) != EMPTY; slot = next(slot)) {
            if (keys[number] == key && (text == null || text.equals(texts[number]))) {
                uses[number]++;
                return number;
            }
        }
        int number = firstRecycled;
        if (number == EMPTY) {
            number = issued++;
        } else {
            firstRecycled = uses[number];
        }
        slots[slot] = number;
        keys[number] = key;
        texts[number] = text;
        uses[number] = 1;
        return number;
    }

    /** Ends one use of a number; true if that was the last. */
    boolean release(int number) {
        if (--uses[number] > 0) {
            return false;
        }
        int gap = home(keys[number]);
        while (slots[gap] != number) {
            gap = next(gap);
        }
        int mask = slots.length - 1;
        for (int slot = next(gap); slots[slot] != EMPTY; slot = next(slot)) {
            if (((slot - home(keys[slots[slot]])) & mask) >= ((slot - gap) & mask)) {
                slots[gap] = slots[slot];
                gap = slot;
            }
        }
        slots[gap] = EMPTY;
        texts[number] = null;
        uses[number] = firstRecycled;
        firstRecycled = number;
        return true;
    }

    String id(int number) {
        String text = texts[number];
        return text != null ? text : Long.toString(keys[number]);
    }

    private long hash(String text) {
        long hash = seed;
        for (int i = 0; i < text.length(); i++) {
            hash = Long.rotateLeft(hash ^ text.charAt(i), 29) * 0xBF58476D1CE4E5B9L;
        }
        return hash;
    }

    private int home(long key) {
        long mixed = key * seed;
        return (int) (((mixed ^ (mixed >>> 32)) * 0x9E3779B97F4A7C15L) >>> shift);
    }

    private int next(int slot) {
        return (slot + 1) & (slots.length - 1);
    }

    /** Called only when no number is free, so all that were issued are in the table. */
    private void grow() {
        int capacity = Window.arraySize(Math.max(4, 2L * keys.length));
        keys = Arrays.copyOf(keys, capacity);
        texts = Arrays.copyOf(texts, capacity);
        uses = Arrays.copyOf(uses, capacity);
        slots = new int[Window.arraySize(4L * capacity)];
        shift = Long.SIZE - Integer.numberOfTrailingZeros(slots.length);
        Arrays.fill(slots, EMPTY);
        for (int number = 0; number < issued; number++) {
            int slot = home(keys[number]);
            while (slots[slot] != EMPTY) {
                slot = next(slot);
            }
            slots[slot] = number;
        }
    }
}
