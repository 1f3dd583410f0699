package org.chronomatch.runtime;

import org.chronomatch.graph.Edge;

/**
 * An edge that one rule passed over, because it could not use one of its values. The other rules still had it.
 *
 * @param rule the rule's name
 * @param problem names the property and its value, and says what to do
 */
public record SkippedEdge(String rule, Edge edge, String problem) {}
