/** The form in which edges outlive a process: in the service's store, and in Flink's state. */
@NullMarked
package org.chronomatch.io.store;

import org.jspecify.annotations.NullMarked;
