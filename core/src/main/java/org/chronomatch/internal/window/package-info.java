/** The edges that are still young enough to match, laid out for searching. It knows nothing of any one query. */
@NullMarked
package org.chronomatch.internal.window;

import org.jspecify.annotations.NullMarked;
