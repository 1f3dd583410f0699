/**
 * Runs several rules over one stream whose edges may come late. Start at {@link org.chronomatch.runtime.StreamMonitor};
 * the packages below serve Chronomatch's own front ends, and are no public API.
 */
@NullMarked
package org.chronomatch.runtime;

import org.jspecify.annotations.NullMarked;
