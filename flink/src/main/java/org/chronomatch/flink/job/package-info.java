/** Whole jobs: the one behind {@code chronomatch flink}, and the one in the job jar. Internal. */
@NullMarked
package org.chronomatch.flink.job;

import org.jspecify.annotations.NullMarked;
