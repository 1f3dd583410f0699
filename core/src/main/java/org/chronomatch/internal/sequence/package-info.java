/** The runs of {@code MATCH SEQUENCE}, each of which waits for the next edge that fits. */
@NullMarked
package org.chronomatch.internal.sequence;

import org.jspecify.annotations.NullMarked;
