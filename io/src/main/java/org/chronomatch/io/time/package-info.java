/** Reads the times of edges, however people write them, and refuses to guess where it could be wrong. */
@NullMarked
package org.chronomatch.io.time;

import org.jspecify.annotations.NullMarked;
