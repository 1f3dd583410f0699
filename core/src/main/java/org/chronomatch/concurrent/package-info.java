/** The one pool of threads, which searches, rules and the census share. */
@NullMarked
package org.chronomatch.concurrent;

import org.jspecify.annotations.NullMarked;
