package org.chronomatch.server.webhook;

import java.time.Duration;
import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.chronomatch.io.write.Json;
import org.chronomatch.server.request.JsonTree;

/**
 * The body for {@code POST /api/v2/alerts} of Prometheus's Alertmanager. That knows an alert by its labels, so they come from the
 * occurrence alone. Its times are real ones, since those of the stream may be long past, or no dates at all.
 */
final class AlertmanagerAlerts {
    /** An alert with no end would be resolved within minutes, unless it were sent again and again. */
    private static final Duration UNTIL_FURTHER_NOTICE = Duration.ofDays(3650);

    private static final int MAX_LABEL = 1000;
    private static final int MAX_DESCRIPTION = 10_000;

    private AlertmanagerAlerts() {}

    static String of(List<Notice> notices, Instant now) {
        return Json.of(notices.stream().map(notice -> alertOf(notice, now)).toList());
    }

    private static Map<String, Object> alertOf(Notice notice, Instant now) {
        Map<String, Object> alert = new LinkedHashMap<>();
        alert.put("labels", labelsOf(notice));
        alert.put(
                "annotations",
                new TreeMap<>(Map.of(
                        "summary",
                        notice.title(),
                        "description",
                        Notice.cut(String.join("\n", notice.details()), MAX_DESCRIPTION))));
        alert.put("startsAt", now.toString());
        if (notice.field("event").equals("expire")) {
            alert.put("endsAt", now.toString());
        } else if (notice.event().containsKey("group") || notice.event().containsKey("expires")) {
            alert.put("endsAt", now.plus(UNTIL_FURTHER_NOTICE).toString());
        }
        if (notice.link() != null) {
            alert.put("generatorURL", notice.link());
        }
        return alert;
    }

    private static Map<String, String> labelsOf(Notice notice) {
        Map<String, String> labels = new TreeMap<>();
        String rule = JsonTree.text(notice.occurrence().get("pattern"));
        boolean isAlert = notice.event().containsKey("alert");
        notice.subject()
                .forEach((name, value) -> labels.put(
                        "key_" + name.replaceAll("[^A-Za-z0-9_]", "_"), Notice.cut(JsonTree.text(value), MAX_LABEL)));
        labels.put("alertname", isAlert ? rule : "chronomatch_" + notice.field("event"));
        labels.put("pattern", rule);
        labels.put("alert", notice.field("alert"));
        labels.put("severity", JsonTree.text(notice.occurrence().get("severity")));
        labels.values().removeIf(String::isEmpty);
        return labels;
    }
}
