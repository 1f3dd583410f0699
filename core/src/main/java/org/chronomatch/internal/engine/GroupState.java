package org.chronomatch.internal.engine;

import java.util.List;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * A group as an event shows it.
 *
 * @param keys the text of each
 * @param capped whether the true count may be higher
 * @param returned the values of {@code RETURN}; none at an expiry
 */
public record GroupState(List<String> keys, long count, boolean capped, List<@Nullable Value> returned) {}
