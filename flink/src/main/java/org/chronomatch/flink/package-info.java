/** Chronomatch for Flink's DataStream API. Start at {@link org.chronomatch.flink.FlinkMatcher}; the packages below are internal. */
@NullMarked
package org.chronomatch.flink;

import org.jspecify.annotations.NullMarked;
