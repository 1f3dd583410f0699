package org.chronomatch.io.row;

import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.chronomatch.graph.Attributes;
import org.chronomatch.io.value.Numbers;
import org.jspecify.annotations.Nullable;

/** One record. A cell is turned into a value only when something asks for it. */
public abstract class Row implements Attributes {
    private static final Object MISSING = new Object();

    private final Schema schema;

    /** Threads may race to fill this, which is harmless: they compute the same immutable values. */
    private @Nullable Object @Nullable [] values;

    Row(Schema schema) {
        this.schema = schema;
    }

    /** A row of cells that are null, text, numbers, truth values or lists. */
    public static Row of(Schema schema, @Nullable Object[] cells) {
        return new Row(schema) {
            @Override
            public @Nullable Object cell(int column) {
                return cells[column];
            }
        };
    }

    public final Schema schema() {
        return schema;
    }

    /** A cell as the format gave it; null if it is empty. */
    public abstract @Nullable Object cell(int column);

    /** A cell's value if it is up to 18 digits with no leading zero and that is quick to tell, else -1. */
    public long wholeNumber(int column) {
        return -1;
    }

    public final @Nullable String text(int column) {
        Object cell = cell(column);
        return cell instanceof BigDecimal number ? number.toPlainString() : cell == null ? null : cell.toString();
    }

    /** A cell as a condition sees it. */
    public final @Nullable Object value(int column) {
        @Nullable Object[] known = values;
        Object value = known == null ? null : known[column];
        if (value == null) {
            value = cell(column);
            if (value instanceof String text && !schema.isTyped()) {
                value = Objects.requireNonNullElse(Numbers.inferred(text, schema.decimalMark(column)), text);
                setValue(column, value);
            }
        }
        return value == MISSING ? null : value;
    }

    public final void setValue(int column, @Nullable Object value) {
        @Nullable Object[] known = values;
        if (known == null) {
            known = new Object[schema.names().size()];
            values = known;
        }
        known[column] = value == null ? MISSING : value;
    }

    /** Whether a value has been set or worked out for a cell. */
    public final boolean hasValue(int column) {
        @Nullable Object[] known = values;
        return known != null && known[column] != null;
    }

    @Override
    public final @Nullable Object get(String lowerCaseName) {
        int column = schema.find(lowerCaseName);
        return column < 0 ? null : value(column);
    }

    @Override
    public final Map<String, Object> asMap() {
        Map<String, Object> shown = new LinkedHashMap<>();
        for (int column = 0; column < schema.names().size(); column++) {
            Object value = schema.isHidden(column) ? null : value(column);
            if (value != null) {
                shown.put(schema.names().get(column), value);
            }
        }
        return shown;
    }
}
