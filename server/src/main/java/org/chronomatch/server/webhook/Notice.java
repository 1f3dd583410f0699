package org.chronomatch.server.webhook;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.server.request.JsonTree;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * An event, to be told to people.
 *
 * @param occurrence the first event of its alert; the event itself if it has none
 * @param link the address of its case in the console, if that is known
 */
record Notice(
        Map<String, @Nullable Object> event,
        Map<String, @Nullable Object> occurrence,
        @Nullable String link) {
    String field(String name) {
        return JsonTree.text(event.get(name));
    }

    /** The keys of its group, or the vertices of its match. */
    Map<String, @Nullable Object> subject() {
        return JsonTree.asObject(occurrence.getOrDefault("group", occurrence.get("vertices")));
    }

    String title() {
        String rule = field("pattern") + (event.containsKey("severity") ? " (" + field("severity") + ")" : "");
        return switch (field("event")) {
            case "occur" -> "Alert: " + rule;
            case "update" -> "Update: " + rule;
            case "expire" -> "Ended: " + rule;
            case "suspend" -> "Suspended: " + rule;
            default -> "The clock was set back";
        };
    }

    /** Lines of a name and a value. */
    List<String> details() {
        List<String> lines = new ArrayList<>();
        Stream.of(
                        subject(),
                        JsonTree.asObject(event.get("values")),
                        JsonTree.select(event, "count", "time", "since", "from", "reason", "replayed", "alert"))
                .forEach(fields -> fields.forEach(
                        (name, value) -> lines.add(name + ": " + Texts.printable(JsonTree.text(value)))));
        return lines;
    }

    /** Cuts a text to so many characters, and shows that it has. */
    static String cut(String text, int length) {
        int end = length - 1;
        return text.length() <= length
                ? text
                : text.substring(0, Character.isLowSurrogate(text.charAt(end)) ? end - 1 : end) + "\u2026";
    }
}
