package org.chronomatch;

import java.math.BigInteger;
import java.util.Optional;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** A match or a group has occurred or expired. Immutable. */
public final class Event {
    /** What happened. */
    public enum Type {
        /** The last edge that was needed has arrived. */
        OCCUR,
        /** An edge that was needed has become a window old. */
        EXPIRE
    }

    private final Type type;
    private final TemporalPattern pattern;
    private final long edgeTime;
    private final BigInteger window;
    private final @Nullable Edge trigger;
    private final @Nullable Match match;
    private final @Nullable Group group;

    /**
     * Makes an occurrence or an expiry.
     *
     * @param trigger the edge that arrived; null for an expiry
     * @param edgeTime the time of the edge that arrived or expired
     */
    Event(
            @Nullable Edge trigger,
            TemporalPattern pattern,
            long edgeTime,
            BigInteger window,
            @Nullable Match match,
            @Nullable Group group) {
        type = trigger != null ? Type.OCCUR : Type.EXPIRE;
        this.trigger = trigger;
        this.pattern = pattern;
        this.edgeTime = edgeTime;
        this.window = window;
        this.match = match;
        this.group = group;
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
        return type == Type.OCCUR ? BigInteger.valueOf(edgeTime) : window.add(BigInteger.valueOf(edgeTime));
    }

    /**
     * The edge whose arrival made a match or a group occur.
     *
     * @throws IllegalStateException for an expiry
     */
    public Edge trigger() {
        if (trigger == null) {
            throw new IllegalStateException("an expiry has no trigger; ask type() first");
        }
        return trigger;
    }

    /** Whether there is a {@link #match()}. Only the expiry of a group has none. */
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

    /** When the {@link #match()} expires, in ticks: a window after its oldest edge. Its group may outlive it. */
    public BigInteger expires() {
        return window.add(BigInteger.valueOf(match().oldestTime()));
    }

    /** The group, if the pattern is grouped. */
    public Optional<Group> group() {
        return Optional.ofNullable(group);
    }

    @Override
    public String toString() {
        return type + " " + pattern.name() + " at " + time() + ": " + (group != null ? group : match);
    }
}
