/** What to look for: an immutable {@link org.chronomatch.pattern.TemporalPattern} and its parts. */
@NullMarked
package org.chronomatch.pattern;

import org.jspecify.annotations.NullMarked;
