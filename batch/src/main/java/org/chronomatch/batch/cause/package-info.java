/** Says why a rule has found nothing, where the input shows a likely cause. */
@NullMarked
package org.chronomatch.batch.cause;

import org.jspecify.annotations.NullMarked;
