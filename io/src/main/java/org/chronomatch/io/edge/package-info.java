/** Turns lines and rows into edges, in the order of the input. Start at {@link org.chronomatch.io.edge.EdgeInput}. */
@NullMarked
package org.chronomatch.io.edge;

import org.jspecify.annotations.NullMarked;
