package org.chronomatch.io.write;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.chronomatch.Event;
import org.chronomatch.analysis.Typing;
import org.chronomatch.column.ReturnedRow;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/** What {@code RETURN} gives, as it is written out: a time as the stream's times are. */
final class ReturnedValues {
    private final TimeText times;
    private final boolean showsDates;

    /** For the rule of the last event: which of its values are times that are shown as dates. */
    private @Nullable TemporalPattern pattern;

    private final BitSet areDates = new BitSet();

    ReturnedValues(TimeText times, boolean showsDates) {
        this.times = times;
        this.showsDates = showsDates;
    }

    /** Gives each name with its value, which is a {@link NumberValue} or else as in {@link Event#values}. */
    void forEach(Event event, BiConsumer<String, @Nullable Object> action) {
        forEach(event.pattern(), event.values(), action);
    }

    /** The same for the values of an event or a group of some rule. */
    void forEach(
            TemporalPattern rule, Map<String, @Nullable Object> values, BiConsumer<String, @Nullable Object> action) {
        findDates(rule);
        ReturnedRow row = (ReturnedRow) values;
        Iterator<String> names = rule.returned().keySet().iterator();
        for (int index = 0; index < row.size(); index++) {
            Value cell = row.cell(index);
            boolean isDate = areDates.get(index);
            boolean isAsShown = cell == null || (cell instanceof NumberValue number && !number.isQuoted() && !isDate);
            Object shown = isAsShown ? cell : requireNonNull(cell).shown();
            action.accept(names.next(), isDate ? asDates(shown) : shown);
        }
    }

    @SuppressWarnings("ReferenceEquality") // only to skip the work for the same object
    private void findDates(TemporalPattern next) {
        if (showsDates && next != pattern) {
            pattern = next;
            int index = 0;
            for (Expression value : next.returned().values()) {
                areDates.set(index++, Typing.isTime(value, next));
            }
        }
    }

    private @Nullable Object asDates(@Nullable Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(this::asDates).toList();
        }
        return value instanceof BigDecimal units
                ? times.forPeople(times.scale().toTicks(units).toBigInteger())
                : value;
    }

    /** For a cell: text as it is, nothing for what is missing, and all else as JSON. */
    static String asText(@Nullable Object value) {
        if (value instanceof NumberValue number) {
            return asText(number.shown());
        }
        if (value instanceof BigDecimal number && Json.isWrittenOut(number)) {
            return number.toPlainString();
        }
        return value == null ? "" : value instanceof String text ? text : Json.of(value);
    }
}
