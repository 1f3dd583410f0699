package org.chronomatch.server.service;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.chronomatch.runtime.stream.RuleStatus;
import org.jspecify.annotations.Nullable;

/**
 * The service as of its last commit.
 *
 * @param edges how many it has ever taken, late ones included
 * @param waiting how many are waiting out their lateness
 * @param clock as times are written, or null before the first
 * @param numbers the store's, by name
 */
public record Status(
        long edges,
        int waiting,
        @Nullable Object clock,
        double clockSeconds,
        List<RuleStatus> rules,
        Map<String, Long> numbers) {
    /** How far the clock is behind the present, which means something if times count from 1970. */
    public double lagSeconds() {
        return Double.isNaN(clockSeconds) ? 0 : Instant.now().toEpochMilli() / 1e3 - clockSeconds;
    }
}
