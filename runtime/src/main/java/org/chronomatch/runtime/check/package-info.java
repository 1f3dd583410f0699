/** Holds rules against their input: whether it has what they read, and whether they can use an edge's values. */
@NullMarked
package org.chronomatch.runtime.check;

import org.jspecify.annotations.NullMarked;
