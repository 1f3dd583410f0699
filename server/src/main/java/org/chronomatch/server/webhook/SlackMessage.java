package org.chronomatch.server.webhook;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.Json;

/** A message for an incoming webhook of Slack. Users' text goes only into plain text, so that it can neither link nor call anyone. */
final class SlackMessage {
    // Slack refuses a block whose text is longer.
    private static final int MAX_HEADER = 150;
    private static final int MAX_SECTION = 3000;

    private SlackMessage() {}

    static String of(Notice notice) {
        String details = String.join("\n", notice.details());
        List<Object> blocks = new ArrayList<>(List.of(
                block("header", plain(notice.title(), MAX_HEADER)), block("section", plain(details, MAX_SECTION))));
        if (notice.link() != null) {
            blocks.add(block(
                    "section",
                    Map.of("type", "mrkdwn", "text", "<" + notice.link().replace("&", "&amp;") + "|Open the case>")));
        }
        Map<String, Object> message = new LinkedHashMap<>();
        message.put("text", escaped(notice.title() + "\n" + details, MAX_SECTION));
        message.put("mrkdwn", false);
        message.put("unfurl_links", false);
        message.put("blocks", blocks);
        return Json.of(message);
    }

    private static Map<String, Object> block(String type, Map<String, Object> text) {
        return new TreeMap<>(Map.of("type", type, "text", new TreeMap<>(text)));
    }

    private static Map<String, Object> plain(String text, int length) {
        return Map.of("type", "plain_text", "emoji", false, "text", escaped(text, length));
    }

    /** With Slack's three control characters as entities, of which none is cut in two. */
    private static String escaped(String text, int length) {
        return Notice.cut(text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;"), length)
                .replaceFirst("&[a-z]*\u2026$", "\u2026");
    }
}
