package org.chronomatch.server.service;

import java.nio.file.Path;
import java.util.function.UnaryOperator;
import org.chronomatch.StreamMatcher;
import org.chronomatch.io.InputOptions;
import org.chronomatch.pattern.Span;

/**
 * How the service runs.
 *
 * @param configure settings for each rule's matcher
 * @param maxJump how far past the newest edge the next may be
 * @param wallClock whether real time moves the clock too
 * @param workBudget like {@code eventBudget}, what a rule may use in a burst; each edge earns a thousandth back
 */
public record ServiceSettings(
        Path rules,
        Path state,
        InputOptions input,
        UnaryOperator<StreamMatcher.Builder> configure,
        Span lateness,
        Span maxJump,
        boolean wallClock,
        boolean kafka,
        long keptEvents,
        long workBudget,
        long eventBudget) {}
