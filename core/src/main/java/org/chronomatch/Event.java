package org.chronomatch;

import java.math.BigInteger;
import java.util.Map;
import java.util.Optional;
import org.chronomatch.column.ReturnedRow;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.engine.Moment;
import org.chronomatch.internal.plan.MatchTiming;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** A match or a group has occurred or expired. Immutable. */
public final class Event {
    /** What happened. */
    public enum Type {
        /** The last edge that was needed has arrived, or the time has run out for what had to be absent. */
        OCCUR,
        /** An edge that was needed has become too old, or the condition of a group has ceased to hold. */
        EXPIRE,
        /** A group that is open is reported again, as its {@linkplain org.chronomatch.pattern.Notes#hasUpdates notes} ask. It is shaped as an occurrence. */
        UPDATE
    }

    private final Type type;
    private final TemporalPattern pattern;
    private final Moment moment;

    private final MatchTiming timing;

    private final @Nullable Match match;
    private final @Nullable Group group;
    private final ReturnedRow returned;
    private final long suppressed;

    Event(
            Type type,
            TemporalPattern pattern,
            Moment moment,
            MatchTiming timing,
            @Nullable Match match,
            @Nullable Group group,
            ReturnedRow returned,
            long suppressed) {
        this.suppressed = suppressed;
        this.type = type;
        this.pattern = pattern;
        this.moment = moment;
        this.timing = timing;
        this.match = match;
        this.group = group;
        this.returned = returned;
    }

    /** What happened. */
    public Type type() {
        return type;
    }

    /** The pattern that it happened to. */
    public TemporalPattern pattern() {
        return pattern;
    }

    /** When, in ticks. It is no {@code long} because an expiry can lie past the last one. */
    public BigInteger time() {
        return moment.time(timing);
    }

    /** Whether an arrival caused it. The clock causes expiries, and the occurrences of a pattern that looks ahead. */
    public boolean hasTrigger() {
        return moment.trigger() != null;
    }

    /**
     * The edge whose arrival made a match or a group occur, or made the condition of a group fail.
     *
     * @throws IllegalStateException if the clock caused the event
     */
    public Edge trigger() {
        if (moment.trigger() == null) {
            throw new IllegalStateException(
                    "the clock caused this event, so it has no trigger; ask hasTrigger() first");
        }
        return moment.trigger().get();
    }

    /** Whether there is a {@link #match()}. Only a group that expires, or that an expiry changes, has none. */
    public boolean hasMatch() {
        return match != null;
    }

    /**
     * The match; for a group that occurs, one of its matches as evidence.
     *
     * @throws IllegalStateException for the expiry of a group
     */
    public Match match() {
        if (match == null) {
            throw new IllegalStateException("the expiry of a group has no match; ask hasMatch() first");
        }
        return match;
    }

    /** When the {@link #match()} has occurred, in ticks. */
    public BigInteger occurred() {
        boolean fromOldest = timing.decision() == MatchTiming.Decision.AFTER_OLDEST;
        return timing.exactDelay().add(BigInteger.valueOf(fromOldest ? match().oldestTime() : match().newestTime()));
    }

    /** Whether there is a match that {@link #expires()}. That of a pattern with no window never does. */
    public boolean hasExpiry() {
        return match != null && timing.expires();
    }

    /**
     * When the {@link #match()} expires, in ticks: a window after its oldest edge, and later by as long as it had to wait. Its group may
     * outlive it.
     *
     * @throws IllegalStateException if there is no match, or the pattern has no window
     */
    public BigInteger expires() {
        if (!timing.expires()) {
            throw new IllegalStateException(
                    "the pattern has no window, so its matches never expire; ask hasExpiry() first");
        }
        return timing.exactLifetime().add(BigInteger.valueOf(match().oldestTime()));
    }

    /** The group, if the pattern is grouped. */
    public Optional<Group> group() {
        return Optional.ofNullable(group);
    }

    /**
     * What {@code RETURN} gives at an occurrence or an update, by name and in its order; empty at an expiry. A value is as in {@link
     * org.chronomatch.graph.Attributes}, or null if it is missing. A time is a number of the stream's unit.
     */
    public Map<String, @Nullable Object> values() {
        return returned;
    }

    /** How many occurrences a {@linkplain org.chronomatch.pattern.Notes#quiet quiet period} has held back since the last one like this. */
    public long suppressed() {
        return suppressed;
    }

    /**
     * This event with what only the caller of its matcher can know.
     *
     * @param pattern one of the same meaning, whose notes may differ
     * @param earlierPeak what its group had reached before the matcher was restored
     */
    public Event amended(TemporalPattern pattern, long suppressed, long earlierPeak) {
        return new Event(
                type,
                pattern,
                moment,
                timing,
                match,
                group == null ? null : group.withPeakOfAtLeast(earlierPeak),
                returned,
                suppressed);
    }

    @Override
    public String toString() {
        return type + " " + pattern.name() + " at " + time() + ": " + (group != null ? group : match)
                + (returned.isEmpty() ? "" : " " + values());
    }
}
