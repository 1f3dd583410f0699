/** Reads one cell as a time or a number, however people write those, and refuses to guess where it could be wrong. */
@NullMarked
package org.chronomatch.io.value;

import org.jspecify.annotations.NullMarked;
