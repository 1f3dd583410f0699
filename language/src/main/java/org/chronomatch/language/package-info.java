/** Turns text into a {@link org.chronomatch.pattern.TemporalPattern}. */
@NullMarked
package org.chronomatch.language;

import org.jspecify.annotations.NullMarked;
