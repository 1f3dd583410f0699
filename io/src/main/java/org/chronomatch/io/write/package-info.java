/** Writes events as JSON Lines, CSV or a table. Whatever is in users' text, it stays text. */
@NullMarked
package org.chronomatch.io.write;

import org.jspecify.annotations.NullMarked;
