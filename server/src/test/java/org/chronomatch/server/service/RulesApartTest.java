package org.chronomatch.server.service;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.chronomatch.io.write.Json;
import org.chronomatch.runtime.order.PartitionMerge;
import org.chronomatch.runtime.pipeline.RuleStatus;
import org.chronomatch.server.store.Journal;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** One rule never costs the others their edges. */
class RulesApartTest {

    private final List<String> log = new CopyOnWriteArrayList<>();

    @TempDir
    Path folder;

    private Service open() throws IOException {
        Service service = Services.open(folder, Services.usualTime(), false, log::add);
        Services.put(service, "relay", Services.RELAY);
        return service;
    }

    private static String post(Service service, String... records) {
        return service.post(String.join("\n", records).replace('\'', '"').getBytes(UTF_8), false, null);
    }

    private static List<String> occurrences(Service service) {
        return service.events().read(0, 100).stream()
                .map(Journal.Entry::text)
                .filter(event -> event.contains("occur"))
                .map(event -> event.replaceAll(".*\"pattern\":\"(\\w+)\",\"time\":(\\d+).*", "$1 $2"))
                .toList();
    }

    @Test
    void aRuleMayCompareTheTimesOwnColumn() throws IOException {
        try (Service service = open()) {
            Services.put(service, "recent", "MATCH (a)-[x]->(b) WHERE x.ts > 5 WITHIN 10");
            post(service, "{'src':'a','dst':'b','ts':4}", "{'src':'b','dst':'c','ts':6}");
            assertThat(occurrences(service)).containsExactly("recent 6", "relay 6");
        }
    }

    @Test
    void aRuleSkipsAnEdgeThatItCannotUseAndSaysSo() throws IOException {
        try (Service service = open()) {
            Services.put(service, "wires", "MATCH (a)-[x:wire]->(b) WHERE x.amount > 100 WITHIN 10");
            assertThat(post(service, "{'src':'a','dst':'b','time':1,'amount':'pending'}"))
                    .contains("\"accepted\":1", "\"skipped\":0");
            assertThat(post(
                            service,
                            "{'src':'b','dst':'c','time':2,'type':'wire','amount':'pending'}",
                            "{'src':'y','dst':'z','time':3,'type':'wire','amount':500}"))
                    .contains(
                            "\"accepted\":2",
                            "\"skipped\":1",
                            "{\"line\":1,\"id\":\"2\",\"rule\":\"wires\",\"problem\":\"'amount' is 'pending'");
            assertThat(occurrences(service)).containsExactly("relay 2", "wires 3");
            assertThat(service.scrape()).contains("chronomatch_skipped_edges_total{rule=\"wires\"} 1.0");
            assertThat(log).filteredOn(line -> line.contains("is skipped")).hasSize(1);
        }
        try (Service service = open()) {
            assertThat(service.status().rules()).map(RuleStatus::skippedEdges).containsExactly(0L, 1L);
        }
    }

    @Test
    void aStrangerAmongAmountsIsKnownInABatchOfItsOwnAndAfterARestart() throws IOException {
        try (Service service = open()) {
            Services.put(service, "shrinks", "MATCH (a)-[x]->(b)-[y]->(c) WHERE y.amount < x.amount WITHIN 10");
            post(service, "{'src':'a','dst':'b','time':1,'amount':500}");
        }
        try (Service service = open()) {
            assertThat(post(service, "{'src':'b','dst':'c','time':2,'amount':'pending'}"))
                    .contains("\"skipped\":1");
        }
    }

    @Test
    void whatARuleLacksIsAWarningAndNoRefusal() throws IOException {
        try (Service service = open()) {
            Services.put(service, "wires", "MATCH (a)-[x:wire]->(b) WHERE x.amount > 100 WITHIN 10");
            assertThat(post(service, "{'src':'a','dst':'b','time':1,'type':'wire','kind':'big','amout':500}"))
                    .contains("\"accepted\":1", "could be the label", "did you mean 'amout'");
        }
    }

    @Test
    void aSkippedRecordOfABrokerGetsADeadLetter() throws IOException {
        try (Service service = open()) {
            Services.put(service, "large", "MATCH (a)-[x]->(b) WHERE x.amount > 100 WITHIN 10");
            Intake.Parsed parsed = service.parse(
                            List.of("{\"src\":1,\"dst\":2,\"time\":1,\"amount\":\"pending\"}".getBytes(UTF_8)))
                    .get(0);
            service.take(
                    List.of(new PartitionMerge.Released<>(
                            new Service.Delivered(parsed, problem -> Json.of(Map.of("problem", problem))), false)),
                    Map.of());
            assertThat(service.dead().read(0, 10))
                    .singleElement()
                    .matches(letter -> letter.text().contains("'large'"));
            assertThat(service.status().rules()).map(RuleStatus::windowEdges).containsExactly(0, 1);
        }
    }
}
