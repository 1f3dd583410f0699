package org.chronomatch.server.request;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.io.write.Json;
import org.jspecify.annotations.Nullable;

/** Reads JSON into what {@link Json#of} writes. A number stays as it was written, as a {@link Json.Raw}. */
public final class JsonTree {
    /** What an edge may hold, an event may too, so only the depth is bounded. */
    static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxStringLength(Integer.MAX_VALUE)
                    .maxNameLength(Integer.MAX_VALUE)
                    .maxNumberLength(Integer.MAX_VALUE)
                    .build())
            .build();

    private JsonTree() {}

    /** Reads an object that the service has written itself. The map may be changed. */
    public static Map<String, @Nullable Object> object(String json) {
        try {
            return asObject(parse(json));
        } catch (IOException ownText) {
            throw new UncheckedIOException(ownText);
        }
    }

    /** Reads the body of a request. If that is no JSON, the refusal ends in some advice. */
    public static @Nullable Object ofRequest(String body, String advice) {
        try {
            return parse(body);
        } catch (IOException e) {
            long line = e instanceof JsonProcessingException bad && bad.getLocation() != null
                    ? bad.getLocation().getLineNr()
                    : 0;
            throw new Refusal(400, "the body is not one JSON value; " + advice, line, 0);
        }
    }

    public static @Nullable Object parse(String json) throws IOException {
        try (JsonParser parser = FACTORY.createParser(json)) {
            Object value = read(parser, parser.nextToken());
            if (parser.nextToken() != null) {
                throw new JsonParseException(parser, "more than one value");
            }
            return value;
        }
    }

    private static @Nullable Object read(JsonParser parser, @Nullable JsonToken token) throws IOException {
        if (token == null) {
            throw new JsonParseException(parser, "no value");
        }
        return switch (token) {
            case START_OBJECT -> readObject(parser);
            case START_ARRAY -> readArray(parser);
            case VALUE_STRING -> parser.getText();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NULL -> null;
            default -> new Json.Raw(parser.getText());
        };
    }

    private static Map<String, @Nullable Object> readObject(JsonParser parser) throws IOException {
        Map<String, @Nullable Object> members = new LinkedHashMap<>();
        for (String name; (name = parser.nextFieldName()) != null; ) {
            members.put(name, read(parser, parser.nextToken()));
        }
        return members;
    }

    private static List<@Nullable Object> readArray(JsonParser parser) throws IOException {
        List<@Nullable Object> items = new ArrayList<>();
        for (JsonToken token; (token = parser.nextToken()) != JsonToken.END_ARRAY; ) {
            items.add(read(parser, token));
        }
        return items;
    }

    /** The members of an object; none for any other value. */
    @SuppressWarnings("unchecked") // all maps of a tree are of this type
    public static Map<String, @Nullable Object> asObject(@Nullable Object value) {
        return value instanceof Map ? (Map<String, @Nullable Object>) value : Map.of();
    }

    /** The items of an array; none for any other value. */
    @SuppressWarnings("unchecked") // likewise
    public static List<@Nullable Object> asArray(@Nullable Object value) {
        return value instanceof List ? (List<@Nullable Object>) value : List.of();
    }

    /** A string as it is, nothing for null, and any other value as JSON. */
    public static String text(@Nullable Object value) {
        return value instanceof String text
                ? text
                : value instanceof Json.Raw raw ? raw.json() : value == null ? "" : Json.of(value);
    }

    /** Those of some members that an object has, in the order of their names here. */
    public static Map<String, @Nullable Object> select(Map<String, @Nullable Object> object, String... names) {
        Map<String, @Nullable Object> selected = new LinkedHashMap<>();
        Stream.of(names).filter(object::containsKey).forEach(name -> selected.put(name, object.get(name)));
        return selected;
    }

    /** The text of an object that has members, with further ones at its end. */
    public static String extend(String object, Map<String, @Nullable Object> members) {
        return members.isEmpty()
                ? object
                : object.substring(0, object.length() - 1) + ","
                        + Json.of(members).substring(1);
    }
}
