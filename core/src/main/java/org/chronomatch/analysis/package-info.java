/** What other modules need to know of a pattern without running it. Shared among Chronomatch's modules; no public API. */
@NullMarked
package org.chronomatch.analysis;

import org.jspecify.annotations.NullMarked;
