/** Describes a plan for people. */
@NullMarked
package org.chronomatch.internal.explain;

import org.jspecify.annotations.NullMarked;
