/** Gives edges that are in order of time to a set of rules, and merges their events into one order. */
@NullMarked
package org.chronomatch.runtime.match;

import org.jspecify.annotations.NullMarked;
