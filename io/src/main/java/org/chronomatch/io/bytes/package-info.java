/** From a file or a pipe to lines of UTF-8, whatever the compression and the encoding. */
@NullMarked
package org.chronomatch.io.bytes;

import org.jspecify.annotations.NullMarked;
