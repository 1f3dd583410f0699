/** Divides a pattern's work among cells that share nothing, for engines that run on many machines. */
@NullMarked
package org.chronomatch.grid;

import org.jspecify.annotations.NullMarked;
