/** Puts edges in order of time: by trusting and checking a file, by sorting it, or by holding a pipe's edges back. */
@NullMarked
package org.chronomatch.io.order;

import org.jspecify.annotations.NullMarked;
