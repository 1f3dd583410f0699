/** Counts for research: of motifs or of rules, by vertex, over time, and against chance. Start at {@link Census}. */
@NullMarked
package org.chronomatch.runtime.census;

import org.jspecify.annotations.NullMarked;
