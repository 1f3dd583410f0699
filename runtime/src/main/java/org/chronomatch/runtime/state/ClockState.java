package org.chronomatch.runtime.state;

/**
 * How far a stream has come.
 *
 * @param clock up to which edges have been matched
 * @param newest the latest time of any edge that was accepted, or the clock if that is later
 * @param position how many edges have been offered
 */
public record ClockState(long clock, long newest, long position) {
    /** Before any edge. */
    public static final ClockState START = new ClockState(Long.MIN_VALUE, Long.MIN_VALUE, 0);

    public Fact toFact() {
        return Fact.of(Fact.Key.of(Fact.Kind.CLOCK), clock, newest, position);
    }

    public static ClockState of(Fact fact) {
        return new ClockState(fact.number(0), fact.number(1), fact.number(2));
    }
}
