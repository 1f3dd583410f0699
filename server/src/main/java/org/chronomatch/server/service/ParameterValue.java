package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Parameters;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.server.request.Refusal;
import org.chronomatch.text.Digests;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * What a parameter has been given.
 *
 * @param content for a value, its text as {@code --param} takes it; for a list, its items; for a table, its rows
 */
public record ParameterValue(Kind kind, Object content) {
    private static final int MAX_SHOWN = 1000;
    private static final String ADVICE =
            "send a number, a string in double quotes, true, false or a list, or a table with Content-Type: text/csv";

    /** The store holds these names. */
    public enum Kind {
        VALUE,
        LIST,
        TABLE
    }

    static Map<String, ParameterValue> allIn(Parameters parameters) {
        Map<String, ParameterValue> all = new TreeMap<>();
        parameters.values().forEach((name, text) -> all.put(name, new ParameterValue(Kind.VALUE, text)));
        parameters.lists().forEach((name, items) -> all.put(name, new ParameterValue(Kind.LIST, items)));
        parameters.tables().forEach((name, rows) -> all.put(name, new ParameterValue(Kind.TABLE, rows)));
        return all;
    }

    /** Reads the body of a request. A list of numbers keeps its order and its repeats, as one in a rule does. */
    static ParameterValue ofJson(String body) {
        Object value = JsonTree.ofRequest(body, ADVICE);
        if (value instanceof List<?> items
                && (items.isEmpty() || !items.stream().allMatch(Json.Raw.class::isInstance))) {
            return new ParameterValue(Kind.LIST, itemsOf(value));
        } else if (value == null || value instanceof Map) {
            throw new Refusal(400, "a parameter can be neither null nor an object; " + ADVICE);
        }
        if (JsonTree.text(value).strip().lines().count() > 1) {
            throw new Refusal(400, "a value has one line; send several as a list");
        }
        return new ParameterValue(Kind.VALUE, JsonTree.text(value));
    }

    /** The items of a watch list, in a JSON array. */
    static List<String> itemsOf(@Nullable Object array) {
        for (Object item : JsonTree.asArray(array)) {
            String text = JsonTree.text(item);
            if (item instanceof List
                    || item instanceof Map
                    || text.isBlank()
                    || text.contains("\n")
                    || text.contains("\r")) {
                throw new Refusal(
                        400,
                        "each item of a list is a number or a string of one line, and " + Texts.quote(Json.of(item))
                                + " is not; leave it out");
            }
        }
        return JsonTree.asArray(array).stream().map(JsonTree::text).toList();
    }

    static ParameterValue ofStored(Map<String, @Nullable Object> fields) {
        return new ParameterValue(
                Kind.valueOf(JsonTree.text(fields.get("kind"))), Objects.requireNonNull(fields.get("content")));
    }

    Map<String, @Nullable Object> toStored() {
        Map<String, @Nullable Object> fields = new LinkedHashMap<>();
        fields.put("kind", kind.name());
        fields.put("content", content);
        return fields;
    }

    @SuppressWarnings("unchecked") // as its kind says
    Parameters addTo(Parameters others, String name) {
        return switch (kind) {
            case VALUE -> others.with(name, (String) content);
            case LIST -> others.withList(name, (Collection<String>) content);
            case TABLE -> others.withTable(name, (List<List<String>>) content);
        };
    }

    /** This list with further items. One that was written as {@code [a, b]} stays in that form. */
    ParameterValue plus(List<String> items) {
        if (kind == Kind.LIST) {
            return new ParameterValue(
                    kind,
                    Stream.concat(((Collection<?>) content).stream(), items.stream())
                            .distinct()
                            .toList());
        }
        String written = kind == Kind.VALUE ? ((String) content).strip() : "";
        if (written.matches("\\[\\s*]")) {
            return new ParameterValue(Kind.LIST, items);
        }
        if (!written.startsWith("[") || !written.endsWith("]") || items.stream().anyMatch(item -> item.contains("'"))) {
            throw new Refusal(409, "this parameter is no watch list; PUT it as a list of strings first");
        }
        return new ParameterValue(
                kind,
                items.stream()
                        .map(item -> ", '" + item + "'")
                        .collect(Collectors.joining("", written.substring(0, written.length() - 1), "]")));
    }

    /** As a value for {@link Json}. Text that spells a number or a list is shown as that. */
    public @Nullable Object shown() {
        try {
            return content instanceof String text && !text.startsWith("\"") ? JsonTree.parse(text) : content;
        } catch (IOException plainText) {
            return content;
        }
    }

    /** As {@link #shown}, but a long list or table is only its size and its digest. */
    public @Nullable Object brief() {
        return content instanceof Collection<?> all && all.size() > MAX_SHOWN
                ? new TreeMap<>(Map.of("size", all.size(), "sha256", digest()))
                : shown();
    }

    String digest() {
        return Digests.sha256Hex(Json.of(content).getBytes(UTF_8));
    }
}
