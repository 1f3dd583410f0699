package org.chronomatch.server.service;

import java.time.Instant;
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
public record Status(
        long edges, int waiting, String clock, double clockSeconds, List<Rule> rules, Map<String, Long> facts) {
    /** How far the clock is behind the present, which means something if times count from 1970. */
    public double lagSeconds() {
        return Double.isNaN(clockSeconds) ? 0 : Instant.now().toEpochMilli() / 1e3 - clockSeconds;
    }
    /** A rule, why it is suspended if it is, and the edges in its window. */
    public record Rule(String name, String text, @Nullable String suspension, int windowEdges) {}
}
