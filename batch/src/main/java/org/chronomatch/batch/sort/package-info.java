/** Puts the edges of files in order of time: by trusting and checking a file, or by sorting in bounded memory. */
@NullMarked
package org.chronomatch.batch.sort;

import org.jspecify.annotations.NullMarked;
