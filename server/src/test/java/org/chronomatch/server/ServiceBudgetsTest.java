package org.chronomatch.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** One rule cannot take the service's memory from the others, nor keep it from stopping. */
@Timeout(120)
class ServiceBudgetsTest {
    private static final String EVERY_PAIR =
            "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 999999 GROUP BY a, c HAVING sum(y.time) < 0";
    private static final String CHEAP = "MATCH (a)-[x]->(b) WHERE b.id = 'z' WITHIN 5";

    @TempDir
    Path folder;

    private static String[] throughHub(int pairs) {
        return IntStream.range(0, 2 * pairs)
                .mapToObj(i -> (i < pairs ? "in" + i + " hub " : "hub out" + i + " ") + i)
                .toArray(String[]::new);
    }

    private static List<String> suspended(Served service) {
        return service.events().stream()
                .map(JsonLines::json)
                .filter(event -> event.get("event").asText().equals("suspend"))
                .map(event -> event.get("pattern").asText() + ": "
                        + event.get("reason").asText())
                .toList();
    }

    @ParameterizedTest
    @CsvSource({"10,0", "1500,1"})
    void wideEdgesCountForMore(int width, int suspensions) throws IOException {
        String edge = "{\"src\":%d,\"dst\":-1,\"time\":%d,\"note\":\"" + "n".repeat(width) + "\"}\n";
        try (Served service = Served.inProcess(folder, "--memory-budget", "4m")) {
            service.ok("PUT", "/rules/wide", "MATCH (a)-[x]->(b)-[y]->(a) WITHIN 999999");
            service.ok(
                    "POST",
                    "/edges",
                    IntStream.range(0, 4000).mapToObj(i -> edge.formatted(i, i)).collect(Collectors.joining()));

            assertThat(suspended(service)).hasSize(suspensions);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 4})
    void byDefaultTheRulesStayWithinTheHeap(int greedyRules) throws IOException {
        try (Served service = Served.inHeap("128m", folder)) {
            service.ok("PUT", "/rules/cheap", CHEAP);
            IntStream.range(0, greedyRules).forEach(rule -> service.ok("PUT", "/rules/greedy" + rule, EVERY_PAIR));
            service.post(throughHub(1000));
            service.post("y z 5000");

            assertThat(suspended(service)).hasSize(greedyRules).allMatch(reason -> reason.matches("greedy.*memory.*"));
            assertThat(service.events()).last().asString().contains("\"occur\"", "cheap");
        }
    }

    @Test
    void aWindowThatNoLongerFitsIsSuspendedAtTheStartAndResumedByAHigherBudget() throws IOException {
        try (Served service = Served.inProcess(folder)) {
            service.ok("PUT", "/rules/long", "MATCH (a)-[x]->(a) WITHIN 999999");
            service.ok("PUT", "/rules/wide", "MATCH (a)-[x]->(b)-[y]->(a) WITHIN 999999");
            service.post(throughHub(3000));
        }
        try (Served service = Served.inProcess(folder, "--memory-budget", "1m")) {
            assertThat(suspended(service))
                    .singleElement()
                    .asString()
                    .startsWith("wide")
                    .contains("--memory-budget");
        }
        try (Served service = Served.inProcess(folder, "--memory-budget", "1m")) {
            assertThat(service.ok("GET", "/rules", "")).contains("\"suspended\"");
            assertThat(suspended(service)).hasSize(1);
        }
        try (Served service = Served.inProcess(folder, "--memory-budget", "2m")) {
            assertThat(service.ok("GET", "/rules", "")).doesNotContain("\"suspended\"");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"0", "-1", "1.5g", "lots"})
    void aBudgetThatIsNoSizeIsRefused(String size) {
        assertThatThrownBy(() -> Served.inProcess(folder, "--memory-budget", size))
                .hasMessageContainingAll("--memory-budget", "500m");
    }

    @Test
    void aBatchThatWouldNeverEndIsGivenUpAtAStop() throws Exception {
        String endless =
                "MATCH (h)-[v]->(), (h)-[w]->(), (h)-[x]->(), (h)-[y]->(), (h)-[z]->() WHERE v.time * w.time * x.time * y.time * z.time < 0 WITHIN 9999";
        try (Served service = Served.asProcess(folder, "--work-budget", Long.MAX_VALUE)) {
            service.ok("PUT", "/rules/endless", endless);
            CompletableFuture<HttpResponse<String>> reply = Served.HTTP.sendAsync(
                    service.request("POST", "/edges", JsonLines.edges(throughHub(400))),
                    HttpResponse.BodyHandlers.ofString());
            Duration busy =
                    service.process.info().totalCpuDuration().orElseThrow().plusSeconds(2);
            service.await(() ->
                    service.process.info().totalCpuDuration().orElseThrow().compareTo(busy) > 0);
            service.process.toHandle().destroy();

            assertThat(service.process.waitFor(60, TimeUnit.SECONDS)).isTrue();
            assertThat(service.process.exitValue()).isZero();
            assertThat(reply.handle((response, failure) -> failure != null || response.statusCode() == 503)
                            .join())
                    .isTrue();
        }
        try (Served service = Served.inProcess(folder)) {
            assertThat(service.events()).isEmpty();
            assertThat(service.post("a b 1")).contains("\"accepted\":1");
        }
    }
}
