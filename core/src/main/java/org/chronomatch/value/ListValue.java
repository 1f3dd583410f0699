package org.chronomatch.value;

import java.util.List;

/** Several values, none of them missing. */
public record ListValue(List<Value> items) implements Value {
    public ListValue {
        items = List.copyOf(items);
    }

    @Override
    public String text() {
        return items.stream().map(Value::text).toList().toString();
    }

    @Override
    public Object shown() {
        return items.stream().map(Value::shown).toList();
    }
}
