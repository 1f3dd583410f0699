/** Tells a format from its content, and reads it as rows of named cells. It knows nothing of edges but their headers. */
@NullMarked
package org.chronomatch.io.row;

import org.jspecify.annotations.NullMarked;
