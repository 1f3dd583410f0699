package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.function.Supplier;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.plan.MatchTiming;
import org.jspecify.annotations.Nullable;

/**
 * When something happens: some time after that of an edge, which may be past the last {@code long}.
 *
 * @param trigger the edge whose arrival it is, if it is one
 */
public record Moment(long edgeTime, Cause cause, @Nullable Supplier<Edge> trigger) {
    /** What happens to the edge. */
    public enum Cause {
        ARRIVAL,
        DECISION,
        EXPIRY
    }

    /** In ticks. */
    public BigInteger time(MatchTiming timing) {
        BigInteger time = BigInteger.valueOf(edgeTime);
        return switch (cause) {
            case ARRIVAL -> time;
            case DECISION -> time.add(timing.exactDelay());
            case EXPIRY -> time.add(timing.exactLifetime());
        };
    }
}
