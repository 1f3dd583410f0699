/** Edges as readers hand them to rules: many at a time, in columns of primitives. */
@NullMarked
package org.chronomatch.column;

import org.jspecify.annotations.NullMarked;
