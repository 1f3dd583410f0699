/** Seeded synthetic streams, and the paper's random-walk queries. */
@NullMarked
package org.chronomatch.generate;

import org.jspecify.annotations.NullMarked;
