package org.chronomatch.internal.plan;

/** One thread's value of each {@link Statistic}. */
@SuppressWarnings("EnumOrdinal") // an EnumMap would box on the hot path
public final class Statistics {
    private final long[] values = new long[Statistic.values().length];

    public void add(Statistic statistic, long amount) {
        values[statistic.ordinal()] += amount;
    }

    public void raiseTo(Statistic statistic, long value) {
        values[statistic.ordinal()] = Math.max(get(statistic), value);
    }

    public long get(Statistic statistic) {
        return values[statistic.ordinal()];
    }
}
