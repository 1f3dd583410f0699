/** A whole stream: its clock and its rules together, with what has to be saved for it to go on after a restart. */
@NullMarked
package org.chronomatch.runtime.stream;

import org.jspecify.annotations.NullMarked;
