/** Counts rings of four edges, such as butterflies and diamonds, as pairs of wedges. */
@NullMarked
package org.chronomatch.internal.ring;

import org.jspecify.annotations.NullMarked;
