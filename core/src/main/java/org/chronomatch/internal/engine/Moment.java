package org.chronomatch.internal.engine;

import java.util.function.Supplier;
import org.chronomatch.graph.Edge;
import org.jspecify.annotations.Nullable;

/**
 * When something happens: so many windows after the time of an edge, which may be past the last {@code long}.
 *
 * @param trigger the edge whose arrival it is, if it is one
 */
public record Moment(long edgeTime, int windows, @Nullable Supplier<Edge> trigger) {}
