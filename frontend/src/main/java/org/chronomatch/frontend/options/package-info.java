/** The options that several front ends have, each declared once. No public API. */
@NullMarked
package org.chronomatch.frontend.options;

import org.jspecify.annotations.NullMarked;
