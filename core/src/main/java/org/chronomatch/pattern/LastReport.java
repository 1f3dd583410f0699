package org.chronomatch.pattern;

import java.math.BigDecimal;
import java.util.Map;

/**
 * What the last occurrence or update of an open group has said, which decides when its next {@linkplain Notes#hasUpdates update} is due.
 *
 * @param time in ticks
 * @param values those of its returned values that were numbers, by name
 */
public record LastReport(long time, Map<String, BigDecimal> values) {}
