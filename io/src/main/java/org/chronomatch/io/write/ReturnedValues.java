package org.chronomatch.io.write;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.analysis.Typing;
import org.jspecify.annotations.Nullable;

/** What {@code RETURN} gives, as it is written out: a time as the stream's times are. */
final class ReturnedValues {
    private ReturnedValues() {}

    static Map<String, @Nullable Object> of(Event event, TimeText times) {
        return withDates(event, times, times.dates());
    }

    static Map<String, @Nullable Object> forPeople(Event event, TimeText times) {
        return withDates(event, times, times.dates() || times.showsEpoch());
    }

    private static Map<String, @Nullable Object> withDates(Event event, TimeText times, boolean dates) {
        Map<String, @Nullable Object> values = new LinkedHashMap<>(event.values());
        if (dates && !values.isEmpty()) {
            event.pattern().returned().forEach((name, value) -> {
                if (Typing.isTime(value, event.pattern())) {
                    values.put(name, asDates(values.get(name), times));
                }
            });
        }
        return values;
    }

    private static @Nullable Object asDates(@Nullable Object value, TimeText times) {
        if (value instanceof List<?> items) {
            return items.stream().map(item -> asDates(item, times)).toList();
        }
        return value instanceof BigDecimal units
                ? times.forPeople(times.scale().toTicks(units).toBigInteger())
                : value;
    }

    /** For a cell: text as it is, nothing for what is missing, and all else as JSON. */
    static String asText(@Nullable Object value) {
        if (value instanceof BigDecimal number && Json.isWrittenOut(number)) {
            return number.toPlainString();
        }
        return value == null ? "" : value instanceof String text ? text : Json.of(value);
    }
}
