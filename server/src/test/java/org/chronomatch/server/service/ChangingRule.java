package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.request.Precondition;
import org.chronomatch.testkit.JsonLines;

/**
 * The part of a {@link Simulation} that changes one rule's text and its parameter, with a replay. Each form that the rule can take also
 * runs from the start as a twin, which it has to equal.
 */
final class ChangingRule {
    private static final String NAME = "changing";
    private static final List<String> VALUES = List.of("2", "3");
    private static final List<String> TEXTS = List.of(
            "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y AND y.time - x.time <= $n WITHIN 9",
            "MATCH (a)-[x]->(b) WHERE NOT EXISTS { (b)-[r]->(a) WHERE x BEFORE r AND r.time - x.time <= $n } WITHIN 5",
            "MATCH (a)-[x]->(b) WITHIN 6 GROUP BY b HAVING count(DISTINCT a) >= $n RETURN count(x) AS payments",
            "// @update every 3\nMATCH (a)-[x]->(b) WITHIN 12 GROUP BY b HAVING count(x) > $n",
            "// @quiet 15\nMATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y AND y.time - x.time <= $n WITHIN 4");

    private long checkedThrough;

    static void setUp(Service service) {
        service.rules().putParameter("n", VALUES.get(0).getBytes(UTF_8), false, "test");
        for (int text = 0; text < TEXTS.size(); text++) {
            for (String value : VALUES) {
                Services.put(
                        service, "twin-" + text + "-" + value, TEXTS.get(text).replace("$n", value));
            }
        }
        Services.put(service, NAME, TEXTS.get(0));
    }

    static void change(Service service, Random random) {
        if (random.nextBoolean()) {
            service.rules().put(NAME, TEXTS.get(random.nextInt(TEXTS.size())), true, Precondition.NONE, "test");
        } else {
            service.rules()
                    .putParameter("n", VALUES.get(random.nextInt(VALUES.size())).getBytes(UTF_8), false, "test");
        }
    }

    private static String twinIn(Service service) {
        Rule rule = service.status().rules().stream()
                .map(RuleStatus::rule)
                .filter(own -> own.name().equals(NAME))
                .findAny()
                .orElseThrow();
        return "twin-" + TEXTS.indexOf(rule.text()) + "-"
                + rule.parameters().values().get("n");
    }

    /** Call after each step. The events of a step that has changed the rule, or has restored a backup, are not compared. */
    void check(Service service, boolean comparesEvents) {
        List<JsonNode> all =
                Services.texts(service.events()).stream().map(JsonLines::json).toList();
        List<JsonNode> recent = all.subList((int) Math.min(checkedThrough, all.size()), all.size());
        checkedThrough = all.size();
        String twin = twinIn(service);
        assertThat(openGroups(service, NAME)).as(twin).isEqualTo(openGroups(service, twin));
        // What a wrong clock has said stands, and a replay knows nothing of it.
        if (all.stream().anyMatch(event -> event.get("event").asText().equals("rewind"))) {
            return;
        }
        assertThat(openAlerts(service, all, NAME)).as(twin).isEqualTo(openAlerts(service, all, twin));
        if (comparesEvents) {
            assertThat(eventsOf(recent, NAME)).as(twin).isEqualTo(eventsOf(recent, twin));
        }
    }

    private static List<String> openGroups(Service service, String rule) {
        return service
                .describe(
                        service.openGroups().stream()
                                .filter(group -> group.rule().name().equals(rule))
                                .toList(),
                        0)
                .values()
                .stream()
                .map(OpenGroup.Described::alert)
                .map(alert -> alert.group() + " " + alert.group().values())
                .sorted()
                .toList();
    }

    private static List<String> eventsOf(List<JsonNode> events, String rule) {
        return events.stream()
                .filter(event -> event.path("pattern").asText().equals(rule))
                .map(event -> subjectOf(event)
                        + ((ObjectNode) event.deepCopy()).retain("event", "time", "count", "values", "suppressed"))
                .sorted()
                .toList();
    }

    private static String subjectOf(JsonNode event) {
        return event.has("group")
                ? event.get("group").toString()
                : event.get("edges").toString();
    }

    /** What a client takes to be open. No alert may be opened or ended twice, and each has its case. */
    private static List<String> openAlerts(Service service, List<JsonNode> events, String rule) {
        Map<String, Long> open = new TreeMap<>();
        List<Long> alerts = new ArrayList<>();
        for (JsonNode event : events.stream()
                .filter(own -> own.path("pattern").asText().equals(rule))
                .toList()) {
            long alert = event.get("alert").asLong();
            switch (event.get("event").asText()) {
                case "occur" -> {
                    assertThat(alert).isEqualTo(event.get("seq").asLong());
                    assertThat(open.put(subjectOf(event), alert))
                            .as("%s", event)
                            .isNull();
                    alerts.add(alert);
                }
                case "expire" ->
                    assertThat(open.remove(subjectOf(event))).as("%s", event).isEqualTo(alert);
                default ->
                    assertThat(open.get(subjectOf(event))).as("%s", event).isEqualTo(alert);
            }
        }
        assertThat(alerts)
                .allSatisfy(alert -> assertThat(
                                service.cases().get(alert).orElseThrow().isOpen())
                        .as("%s", events.get(alert.intValue() - 1))
                        .isEqualTo(open.containsValue(alert)));
        return List.copyOf(open.keySet());
    }
}
