package org.chronomatch.server.service;

import java.nio.file.Path;
import org.chronomatch.StreamMatcher;
import org.chronomatch.io.InputOptions;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;

/**
 * How the service runs.
 *
 *
 * @param maxJump how far past the newest edge the next may be
 * @param wallClock whether real time moves the clock too
 * @param workBudget like {@code eventBudget}, what a rule may use in a burst; each edge earns a thousandth back
 */
public record ServiceSettings(
        Path rules,
        Path state,
        InputOptions input,
        Ties ties,
        boolean unique,
        Span lateness,
        Span maxJump,
        boolean wallClock,
        boolean kafka,
        long keptEvents,
        long workBudget,
        long eventBudget) {
    StreamMatcher.Builder matcher(TemporalPattern rule) {
        return StreamMatcher.builder(rule).ties(ties).unique(unique);
    }
}
