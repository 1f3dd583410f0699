package org.chronomatch.internal.path;

import org.chronomatch.internal.window.Window;

/**
 * What is known of the paths that a search is after: they lead from one data vertex to another, within a range of positions. The edge that
 * has started the search is no part of the course, but comes just before or after it.
 *
 * @param from where they start, or {@link #ANY}
 * @param to where they end, or {@link #ANY}
 * @param avoided the far end of that edge, or {@link #ANY}
 * @param seed the position of that edge, or {@link #NO_SEED}
 * @param origin the {@linkplain Window#serial serial} of position 0, so that a course is never equal to one from before a renumbering
 */
public record Course(int from, int to, int avoided, int seed, int low, int high, long origin) {
    public static final int ANY = -1;
    public static final int NO_SEED = -1;

    /** For whole paths between two vertices, which for a cycle are one. */
    public static Course between(int from, int to, int low, int high, Window window) {
        return new Course(from, to, ANY, NO_SEED, low, high, window.serial(0));
    }

    /** For the paths from a vertex whose last hop is at a position, and leads from a tail to a head. */
    public static Course before(int seed, int tail, int head, int from, int low, Window window) {
        return new Course(from, tail, head == from ? ANY : head, seed, low, window.rank(seed), window.serial(0));
    }

    /** The same for their first hop. */
    public static Course after(int seed, int tail, int head, int to, int high, Window window) {
        return new Course(head, to, tail == to ? ANY : tail, seed, window.after(seed), high, window.serial(0));
    }

    boolean followsSeed() {
        return seed != NO_SEED && seed < low;
    }

    boolean leadsToSeed() {
        return seed >= high;
    }

    boolean hasLooseEnd() {
        return from == ANY || to == ANY;
    }

    /** Whether a path can take an edge, as far as its ends tell. It leaves its start once, and ends when it has arrived. */
    boolean allows(int tail, int head) {
        return tail != avoided && head != avoided && (from == to || (head != from && tail != to));
    }
}
