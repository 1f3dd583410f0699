package org.chronomatch.internal.plan;

/** Sets of up to 64 small numbers, held in a {@code long}. */
public final class Bits {
    private Bits() {}

    /** The numbers below {@code size}. */
    public static long all(int size) {
        return size == Long.SIZE ? -1L : (1L << size) - 1;
    }

    public static boolean has(long set, int member) {
        return (set >>> member & 1) != 0;
    }

    public static long without(long set, int member) {
        return set & ~(1L << member);
    }

    /** The smallest member. {@code rest &= rest - 1} removes it. */
    public static int first(long set) {
        return Long.numberOfTrailingZeros(set);
    }

    public static boolean atMostOne(long set) {
        return (set & (set - 1)) == 0;
    }

    /** The members that a chain of links joins to the smallest member, within the set. */
    public static long firstComponent(long set, long[] links) {
        long component = Long.lowestOneBit(set);
        for (long unvisited = component; unvisited != 0 && component != set; ) {
            long added = links[first(unvisited)] & set & ~component;
            unvisited = (unvisited & (unvisited - 1)) | added;
            component |= added;
        }
        return component;
    }
}
