/** One search for all the lengths of a path: the edges that it can take, and a count of the ways through them. */
@NullMarked
package org.chronomatch.internal.path;

import org.jspecify.annotations.NullMarked;
