package org.chronomatch.server.service;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The service as of its last commit.
 *
 * @param edges how many it has ever taken, late ones included
 * @param waiting how many are waiting out their lateness
 * @param clock as a JSON value
 */
public record Status(long edges, int waiting, String clock, List<Rule> rules, Map<String, Long> facts) {
    /** A rule, why it is suspended if it is, and the edges in its window. */
    public record Rule(String name, String text, @Nullable String suspension, int windowEdges) {}
}
