/** Reads inputs with no rule, and says how they were understood. Start at {@link org.chronomatch.batch.inspect.Inspection}. */
@NullMarked
package org.chronomatch.batch.inspect;

import org.jspecify.annotations.NullMarked;
