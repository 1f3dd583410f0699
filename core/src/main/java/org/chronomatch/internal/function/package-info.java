/** The table of operators and functions, and the typed code that each of them compiles to. */
@NullMarked
package org.chronomatch.internal.function;

import org.jspecify.annotations.NullMarked;
