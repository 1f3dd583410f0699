/** Turns lines and rows into edges, in the order of the input, and checks that they have what the rules read. */
@NullMarked
package org.chronomatch.io.edge;

import org.jspecify.annotations.NullMarked;
