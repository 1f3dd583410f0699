package org.chronomatch.graph;

import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * The properties of an edge or a vertex. A value is a {@link java.math.BigDecimal}, a {@link String}, a {@link Boolean} or a
 * {@link java.util.List} of these.
 *
 * <p>Implement this to decode a record only when a condition asks. An implementation must always give the same
 * answers, and may be called from several threads.
 */
public interface Attributes {
    /** No properties. */
    static Attributes none() {
        return MapAttributes.NONE;
    }

    /**
     * A copy of the given properties. Any {@link Number} becomes a {@link java.math.BigDecimal}, and null values are left out.
     * An {@link java.time.Instant} or a date becomes its text in ISO 8601, which conditions order as an instant.
     *
     * @throws IllegalArgumentException if a value is of no supported type, or two names differ only in letter case
     */
    static Attributes of(Map<String, ?> values) {
        return new MapAttributes(values);
    }

    /** The value of the property whose name, put in lower case, is the given one; null if it is missing. */
    @Nullable
    Object get(String lowerCaseName);

    /** The properties to show, under their names as they were written. */
    Map<String, Object> asMap();
}
