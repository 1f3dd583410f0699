package org.chronomatch.value;

import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import org.jspecify.annotations.Nullable;

/**
 * A date, with or without a time of day.
 *
 * @param assumedOffset the offset that it was read with, if it has none of its own
 */
public record InstantValue(
        String text, Instant instant, @Nullable ZoneOffset assumedOffset, boolean isStray) implements Value {
    /**
     * The sign of this minus another. Two dates without offsets compare as they read, so that '2026-03-15' in a rule is
     * that day in a column too, whatever the column's zone.
     */
    public int compareWith(InstantValue other) {
        long shift = assumedOffset == null || other.assumedOffset == null
                ? 0
                : assumedOffset.getTotalSeconds() - other.assumedOffset.getTotalSeconds();
        int bySecond = Long.compare(instant.getEpochSecond() + shift, other.instant.getEpochSecond());
        return bySecond != 0 ? bySecond : Integer.compare(instant.getNano(), other.instant.getNano());
    }

    /** Since 1970. */
    public BigDecimal seconds() {
        BigDecimal whole = BigDecimal.valueOf(instant.getEpochSecond());
        return instant.getNano() == 0
                ? whole
                : whole.add(BigDecimal.valueOf(instant.getNano(), 9).stripTrailingZeros());
    }

    @Override
    public Object shown() {
        return text;
    }
}
