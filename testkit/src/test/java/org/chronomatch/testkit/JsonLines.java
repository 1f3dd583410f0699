package org.chronomatch.testkit;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Edges and events as JSON. */
public final class JsonLines {
    public static final ObjectMapper JSON = new ObjectMapper();

    private JsonLines() {}

    /** Edges written "source target time", as JSON Lines. */
    public static String edges(String... edges) {
        return Stream.of(edges)
                .map(edge -> edge.replaceAll("(\\S+) (\\S+) (\\S+)", "{\"src\":\"$1\",\"dst\":\"$2\",\"time\":$3}\n"))
                .collect(Collectors.joining());
    }

    public static JsonNode json(String text) {
        try {
            return JSON.readTree(text);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Events without what is free to differ: their order within a moment, and a group's evidence. */
    public static List<String> comparable(List<String> events) {
        return events.stream()
                .map(event -> event.contains("\"group\"")
                        ? event.replaceAll(",\"expires\":[^,]*|,\"vertices\".*", "")
                                + json(event).path("values")
                        : event)
                .sorted()
                .toList();
    }

    public static List<JsonNode> lines(String text) {
        return text.lines().map(JsonLines::json).toList();
    }
}
