/**
 * Finds the matches of a {@link org.chronomatch.pattern.TemporalPattern} in a stream of
 * {@link org.chronomatch.graph.Edge}s. Start at {@link org.chronomatch.StreamMatcher}.
 */
@NullMarked
package org.chronomatch;

import org.jspecify.annotations.NullMarked;
