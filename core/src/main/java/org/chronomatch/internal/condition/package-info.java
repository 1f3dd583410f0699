/** Conditions in runnable form: compiled terms, the meaning of values, and gaps in time. */
@NullMarked
package org.chronomatch.internal.condition;

import org.jspecify.annotations.NullMarked;
