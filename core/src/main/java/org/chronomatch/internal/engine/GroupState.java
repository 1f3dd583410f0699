package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.internal.aggregate.Evidence;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * A group as an event shows it.
 *
 * @param keys the text of each
 * @param capped whether the true count may be higher
 * @param returned the values of {@code RETURN}; none at an expiry
 * @param peak the highest count since it opened; {@link #NO_PEAK} if that is not followed
 */
public record GroupState(
        List<String> keys, long count, boolean capped, List<@Nullable Value> returned, Evidence evidence, long peak) {
    public static final long NO_PEAK = -1;
}
