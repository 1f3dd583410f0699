package org.chronomatch.runtime.state;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.Attributes;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** Properties that were read back. A record has few, so a scan beats a table. */
final class StoredProperties implements Attributes, TypedProperties {
    private final String[] names;
    private final Value[] values;

    /** How many of them, from the first, events show. */
    private final int shown;

    StoredProperties(List<String> names, List<Value> values, int shown) {
        this.names = names.toArray(new String[0]);
        this.values = values.toArray(new Value[0]);
        this.shown = shown;
    }

    /** Those that a program's own attributes show. */
    static StoredProperties copyOf(Attributes properties) {
        Map<String, Object> map = properties.asMap();
        return new StoredProperties(
                List.copyOf(map.keySet()), map.values().stream().map(Value::of).toList(), map.size());
    }

    @Override
    public @Nullable Value value(String lowerCaseName) {
        for (int i = 0; i < names.length; i++) {
            if (names[i].equalsIgnoreCase(lowerCaseName)) {
                return values[i];
            }
        }
        return null;
    }

    @Override
    public List<String> shownNames() {
        return Arrays.asList(names).subList(0, shown);
    }

    @Override
    public List<String> hiddenNames() {
        return Arrays.asList(names).subList(shown, names.length);
    }

    @Override
    public @Nullable Object get(String lowerCaseName) {
        Value value = value(lowerCaseName);
        return value == null ? null : value.shown();
    }

    @Override
    public Map<String, Object> asMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < shown; i++) {
            map.put(names[i], values[i].shown());
        }
        return map;
    }
}
