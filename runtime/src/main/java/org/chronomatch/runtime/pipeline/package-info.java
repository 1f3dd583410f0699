/**
 * The one way from edges to events, for every front end: the order of time, the rules, and what has to be saved to go on after a
 * restart. Start at {@link org.chronomatch.runtime.pipeline.Pipeline}.
 */
@NullMarked
package org.chronomatch.runtime.pipeline;

import org.jspecify.annotations.NullMarked;
