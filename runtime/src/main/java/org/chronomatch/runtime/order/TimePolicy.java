package org.chronomatch.runtime.order;

import org.chronomatch.pattern.Span;
import org.jspecify.annotations.Nullable;

/**
 * How far out of order a stream may be.
 *
 * @param lateness how long each edge waits for older ones
 * @param maxJump how far past the newest edge the next may be; null for any distance
 */
public record TimePolicy(Span lateness, @Nullable Span maxJump) {
    public static TimePolicy waiting(Span lateness) {
        return new TimePolicy(lateness, null);
    }
}
