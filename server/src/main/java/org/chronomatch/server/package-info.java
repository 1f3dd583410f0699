/**
 * {@code chronomatch serve}. Requests from {@code http} and records from {@code kafka} go to the one thread of the
 * {@code service}, which matches them and commits edges, events and positions to the {@code store} together. Its routes
 * are a public interface; its classes are not.
 */
@NullMarked
package org.chronomatch.server;

import org.jspecify.annotations.NullMarked;
