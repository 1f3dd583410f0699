/**
 * The front end for files and pipes: reads them to their end, in order of time, and drives the runtime with their edges.
 * Start at {@link org.chronomatch.batch.Job}. No public API.
 */
@NullMarked
package org.chronomatch.batch;

import org.jspecify.annotations.NullMarked;
