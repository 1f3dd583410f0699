package org.chronomatch.runtime.pipeline;

import java.math.BigInteger;
import org.chronomatch.language.Rule;
import org.jspecify.annotations.Nullable;

/**
 * A rule as it stands.
 *
 * @param suspension why it is suspended, if it is
 * @param windowEdges the live edges that it holds
 * @param skippedEdges those that it could not use, since it was put
 * @param occurrences since this process started it
 * @param undecided the matches that were still waiting when the stream ended
 */
public record RuleStatus(
        Rule rule,
        @Nullable String suspension,
        int windowEdges,
        long skippedEdges,
        BigInteger occurrences,
        long undecided) {}
