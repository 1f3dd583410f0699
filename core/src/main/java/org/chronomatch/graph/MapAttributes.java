package org.chronomatch.graph;

import java.math.BigDecimal;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Properties held in a map. */
final class MapAttributes implements Attributes {
    static final Attributes NONE = new MapAttributes(Map.of());

    private final Map<String, Object> asWritten = new LinkedHashMap<>();
    private final Map<String, Object> byLowerCaseName = new HashMap<>();

    MapAttributes(Map<String, ?> values) {
        for (Map.Entry<String, ?> entry : values.entrySet()) {
            if (entry.getValue() == null) {
                continue;
            }
            String name = entry.getKey();
            Object value = normalize(name, entry.getValue());
            asWritten.put(name, value);
            if (byLowerCaseName.put(name.toLowerCase(Locale.ROOT), value) != null) {
                throw new IllegalArgumentException("two properties are named '" + name + "' but for letter case");
            }
        }
    }

    private static Object normalize(String name, Object value) {
        if (value instanceof String || value instanceof Boolean || value instanceof BigDecimal) {
            return value;
        }
        if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
            return new BigDecimal(number.toString());
        }
        if (value instanceof List<?> items) {
            return items.stream().map(item -> normalize(name, item)).toList();
        }
        throw new IllegalArgumentException(
                "property '" + name + "' is " + value + "; use a finite number, a String, a Boolean or a List");
    }

    @Override
    public @Nullable Object get(String lowerCaseName) {
        return byLowerCaseName.get(lowerCaseName);
    }

    @Override
    public Map<String, Object> asMap() {
        return Collections.unmodifiableMap(asWritten);
    }
}
