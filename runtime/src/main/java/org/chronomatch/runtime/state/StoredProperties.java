package org.chronomatch.runtime.state;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.graph.Attributes;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TypedProperties;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Properties that were read back. A record has few, so a scan beats a table. Those that events do not show, such as the
 * columns of its ends, are seldom read, so they stay as bytes until they are: a window then has a third of the objects.
 */
final class StoredProperties implements Attributes, TypedProperties {
    /** Names and their values. Edges share the names. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    record Pairs(List<String> names, Value[] values) {
        @Nullable
        Value valueOf(String name) {
            for (int i = 0; i < values.length; i++) {
                if (names.get(i).equalsIgnoreCase(name)) {
                    return values[i];
                }
            }
            return null;
        }
    }

    /** The stored form of no pairs. */
    static final byte[] NO_PAIRS = {0};

    private static final long BYTES_PER_OBJECT = 80;

    private final Pairs shown;
    private final byte[] hiddenBytes;

    StoredProperties(Pairs shown, byte[] hiddenBytes) {
        this.shown = shown;
        this.hiddenBytes = hiddenBytes;
    }

    /** Those that a program's own attributes show. */
    static StoredProperties copyOf(Attributes properties) {
        Map<String, Object> map = properties.asMap();
        return new StoredProperties(
                new Pairs(
                        List.copyOf(map.keySet()),
                        map.values().stream().map(Value::of).toArray(Value[]::new)),
                NO_PAIRS);
    }

    Pairs shown() {
        return shown;
    }

    byte[] hiddenBytes() {
        return hiddenBytes;
    }

    @Override
    public long bytes() {
        long bytes = BYTES_PER_OBJECT + hiddenBytes.length;
        for (Value value : shown.values()) {
            bytes += BYTES_PER_OBJECT
                    + (value instanceof NumberValue ? 0 : value.text().length());
        }
        return bytes;
    }

    /** Not kept, since a rule that asks each edge for a property which it lacks would undo the saving. */
    private Pairs hidden() {
        try {
            return EdgeFormat.readPairs(new DataInputStream(new ByteArrayInputStream(hiddenBytes)));
        } catch (IOException readBefore) {
            throw new UncheckedIOException(readBefore);
        }
    }

    @Override
    public @Nullable Value value(String lowerCaseName) {
        Value value = shown.valueOf(lowerCaseName);
        return value != null || !mayHide(lowerCaseName) ? value : hidden().valueOf(lowerCaseName);
    }

    /** Hidden names are in lower case, so one that is there has its bytes among these. */
    private boolean mayHide(String lowerCaseName) {
        return hiddenBytes.length > NO_PAIRS.length
                && new String(hiddenBytes, ISO_8859_1).contains(new String(lowerCaseName.getBytes(UTF_8), ISO_8859_1));
    }

    @Override
    public List<String> shownNames() {
        return shown.names();
    }

    @Override
    public List<String> hiddenNames() {
        return hidden().names();
    }

    @Override
    public @Nullable Object get(String lowerCaseName) {
        Value value = value(lowerCaseName);
        return value == null ? null : value.shown();
    }

    @Override
    public Map<String, Object> asMap() {
        Map<String, Object> map = new LinkedHashMap<>();
        for (int i = 0; i < shown.values().length; i++) {
            map.put(shown.names().get(i), shown.values()[i].shown());
        }
        return map;
    }
}
