/** One run of some rules over some inputs: reading, ordering, matching and writing, joined together. */
@NullMarked
package org.chronomatch.io.run;

import org.jspecify.annotations.NullMarked;
