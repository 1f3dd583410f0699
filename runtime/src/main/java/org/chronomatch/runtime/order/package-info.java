/** The clock of a stream: which edges are late or ahead, and when those that wait are due. */
@NullMarked
package org.chronomatch.runtime.order;

import org.jspecify.annotations.NullMarked;
