/** Suggests what a misspelt name was meant to be, for every module that reports one. */
@NullMarked
package org.chronomatch.internal.spelling;

import org.jspecify.annotations.NullMarked;
