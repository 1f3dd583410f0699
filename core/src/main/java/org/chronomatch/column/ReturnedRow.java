package org.chronomatch.column;

import java.util.AbstractMap;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * What {@code RETURN} has given, as the map that an event shows. The map is made only if it is read, which a writer need not do. Numbers
 * are packed, so that events which wait to be written leave the collector little to copy.
 */
public final class ReturnedRow extends AbstractMap<String, @Nullable Object> {
    private static final ReturnedRow EMPTY = new ReturnedRow(List.of(), List.of());

    private final Collection<String> names;
    private final long[] numbers;

    /** The values that are neither packed nor missing; null if there are none. */
    private @Nullable Value @Nullable [] others;

    /** Threads that race make equal maps. */
    private volatile @Nullable Map<String, @Nullable Object> shown;

    /** Takes a value for each name, or none at all. */
    public static ReturnedRow of(Collection<String> names, List<@Nullable Value> values) {
        return values.isEmpty() ? EMPTY : new ReturnedRow(names, values);
    }

    private ReturnedRow(Collection<String> names, List<@Nullable Value> values) {
        this.names = names;
        numbers = new long[values.size()];
        for (int index = 0; index < numbers.length; index++) {
            Value value = values.get(index);
            numbers[index] = value == null
                    ? Decimals.MISSING
                    : value instanceof NumberValue number && !number.isQuoted() ? number.packed() : Decimals.UNPACKED;
            if (numbers[index] == Decimals.UNPACKED) {
                others = others != null ? others : new Value[numbers.length];
                others[index] = value;
            }
        }
    }

    /** A value as the engine has it, by the place of its name. */
    public @Nullable Value cell(int index) {
        return Decimals.isPacked(numbers[index])
                ? NumberValue.ofPacked(numbers[index])
                : others == null ? null : others[index];
    }

    @Override
    public int size() {
        return numbers.length;
    }

    private Map<String, @Nullable Object> shown() {
        Map<String, @Nullable Object> known = shown;
        if (known == null) {
            Map<String, @Nullable Object> made = new LinkedHashMap<>();
            for (String name : names) {
                Value value = cell(made.size());
                made.put(name, value == null ? null : value.shown());
            }
            known = Collections.unmodifiableMap(made);
            shown = known;
        }
        return known;
    }

    @Override
    public @Nullable Object get(@Nullable Object name) {
        return shown().get(name);
    }

    @Override
    public Set<Map.Entry<String, @Nullable Object>> entrySet() {
        return shown().entrySet();
    }
}
