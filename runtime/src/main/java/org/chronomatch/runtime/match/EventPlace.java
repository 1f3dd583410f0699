package org.chronomatch.runtime.match;

/**
 * A place in the order of the events of a batch.
 *
 * @param row that of the edge which causes the event, or {@link #EXPIRY} or {@link #DECISION}
 * @param rank the place of its rule in the set
 * @param serial counts the events of that rule
 */
record EventPlace(long time, int row, int rank, long serial) implements Comparable<EventPlace> {
    /** Expiries come before any edge of their time. */
    static final int EXPIRY = -2;

    /** Decisions come between the two. */
    static final int DECISION = -1;

    /** The place after all events of a time. */
    static EventPlace endOf(long time) {
        return new EventPlace(time, Integer.MAX_VALUE, 0, 0);
    }

    @Override
    public int compareTo(EventPlace other) {
        int order = Long.compare(time, other.time);
        order = order != 0 ? order : Integer.compare(row, other.row);
        order = order != 0 ? order : Integer.compare(rank, other.rank);
        return order != 0 ? order : Long.compare(serial, other.serial);
    }

    /** Whether all that a rule finds at a row comes before this place. */
    boolean follows(long otherTime, int otherRow, int otherRank) {
        return otherTime != time ? otherTime < time : otherRow != row ? otherRow < row : otherRank < rank;
    }
}
