/** The edges that are still young enough to match, laid out for searching. It knows the plan's lanes, columns and indexes, and no query. */
@NullMarked
package org.chronomatch.internal.window;

import org.jspecify.annotations.NullMarked;
