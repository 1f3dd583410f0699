/** Drives the other parts: moves the window, decides which searches to run and on which thread, and tracks groups. */
@NullMarked
package org.chronomatch.internal.engine;

import org.jspecify.annotations.NullMarked;
