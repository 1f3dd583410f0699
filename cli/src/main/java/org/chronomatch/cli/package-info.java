/** The commands. They read options and print results; the work is done in the other modules. No public API. */
@NullMarked
package org.chronomatch.cli;

import org.jspecify.annotations.NullMarked;
