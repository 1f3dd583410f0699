package org.chronomatch.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.server.http.HttpSettings;
import org.chronomatch.server.http.Tokens;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ServiceTest {
    @TempDir
    Path folder;

    private Served serve(Object... options) {
        Served service = Served.inProcess(folder, options);
        service.ok("PUT", "/rules/relay", AnalystRules.RELAY);
        return service;
    }

    private static List<String> kinds(Served service) {
        return service.events().stream()
                .map(JsonLines::json)
                .map(event ->
                        event.get("event").asText() + " " + event.get("pattern").asText() + " " + event.get("time"))
                .toList();
    }

    @Test
    void aBatchIsTakenWholeOrNotAtAllAndOnce() throws IOException {
        try (Served service = serve()) {
            HttpResponse<String> bad =
                    service.call("POST", "/edges", JsonLines.edges("a b 1", "b c 2") + "{\"src\":\"x\"}\n");
            assertThat(bad.statusCode()).isEqualTo(400);
            assertThat(JsonLines.json(bad.body()).get("line").asInt()).isEqualTo(3);
            String first = service.ok("POST", "/edges", JsonLines.edges("a b 1", "b c 2"), "Idempotency-Key", "k");
            assertThat(service.ok("POST", "/edges", JsonLines.edges("a b 1", "b c 2"), "Idempotency-Key", "k"))
                    .isEqualTo(first);
            assertThat(service.call("POST", "/edges", JsonLines.edges("b c 3"), "Idempotency-Key", "k")
                            .statusCode())
                    .isEqualTo(422);
            assertThat(kinds(service)).containsExactly("occur relay 2");
            assertThat(service.ok("GET", "/metrics", ""))
                    .contains(
                            "chronomatch_edges_total 2.0",
                            "chronomatch_bad_records_total 1.0",
                            "chronomatch_events_total{event=\"occur\",rule=\"relay\"} 1.0",
                            "chronomatch_window_edges{rule=\"relay\"} 2.0");
        }
    }

    @Test
    void lateAndFarFutureEdgesAreSetAsideAndKept() throws IOException {
        try (Served service = serve("--lateness", 5)) {
            JsonNode reply = JsonLines.json(service.post("b c 12", "a b 8", "z b 6", "q r 900000000"));
            assertThat(List.of(
                            reply.get("accepted").asInt(),
                            reply.at("/late_edges/0/line").asInt(),
                            reply.at("/ahead_edges/0/line").asInt()))
                    .containsExactly(2, 3, 4);
            assertThat(service.events()).isEmpty();
        }
        try (Served service = serve("--lateness", 5)) {
            service.ok("POST", "/time", "{\"time\": 108}");
            assertThat(kinds(service)).containsExactly("occur relay 12", "expire relay 108");
            assertThat(service.ok("GET", "/late", ""))
                    .hasLineCount(2)
                    .contains("\"source\":\"z\"", "\"reason\":\"ahead\"");
        }
    }

    @Test
    void neitherAMistypedTimeNorNewOptionsSpoilTheState() throws IOException {
        try (Served service = serve()) {
            service.post("a b 100", "b c 100");
            assertThat(service.call("POST", "/time", "{\"time\": 20260302090000000}")
                            .statusCode())
                    .isEqualTo(400);
        }
        try (Served service = serve("--ties", "arrival")) {
            service.post("d e 101", "e f 101");
            service.ok("POST", "/time", "{\"time\": 999}");
            assertThat(kinds(service)).containsExactly("occur relay 101", "expire relay 201");
        }
    }

    @Test
    void theWallClockLetsAnIdleStreamExpire() throws Exception {
        try (Served service = serve("--wall-clock")) {
            long then = Instant.now().getEpochSecond() - 99;
            service.post("a b " + then, "b c " + (then + 1));
            while (service.events().size() < 2) {
                Thread.sleep(100);
            }
            assertThat(kinds(service)).last().isEqualTo("expire relay " + (then + 100));
        }
    }

    @Test
    void rulesChangeWhileItRunsAndSeeOnlyLaterEdges() throws IOException {
        try (Served service = serve()) {
            service.post("a b 1");
            HttpResponse<String> bad = service.call("PUT", "/rules/relay", "MATCH (a)-->(b) WITHN 5");
            assertThat(bad.statusCode()).isEqualTo(400);
            assertThat(JsonLines.json(bad.body()).get("column").asInt()).isEqualTo(17);
            assertThat(service.call("PUT", "/rules/relay", "MATCH (a)-->(b)-->(c)")
                            .statusCode())
                    .isEqualTo(400);
            assertThat(service.call("PUT", "/rules/second", AnalystRules.RELAY).statusCode())
                    .isEqualTo(201);
        }
        try (Served service = Served.inProcess(folder)) {
            service.post("b c 2");
            service.ok("DELETE", "/rules/relay", "");
            service.post("c d 3");
            assertThat(kinds(service)).containsExactly("occur relay 2", "expire relay 2", "occur second 3");
            assertThat(service.call("GET", "/rules/relay", "").statusCode()).isEqualTo(404);
            assertThat(service.ok("GET", "/rules/second", "")).isEqualTo(AnalystRules.RELAY);
            assertThat(folder.resolve("rules").toFile().list()).containsExactly("second.pattern");
        }
    }

    @Test
    void aBatchMayBeAJsonArrayOrHaveAFoot() throws IOException {
        try (Served service = serve()) {
            assertThat(service.ok(
                            "POST",
                            "/edges",
                            "[\n {\"src\": 1,\n \"dst\": 2, \"time\": 1},\n {\"src\": 2, \"dst\": 3, \"time\": 2}\n]"))
                    .contains("\"accepted\":2");
            assertThat(service.ok(
                            "POST",
                            "/edges",
                            "src,dst,time,amount\n3,4,3,10\nTotal,,,10\n",
                            "Content-Type",
                            "text/csv"))
                    .contains("\"accepted\":1", "total");
            assertThat(kinds(service)).containsExactly("occur relay 2", "occur relay 3");
        }
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = ';',
            value = {"; events", "WHERE v.time + w.time + x.time + y.time + z.time < 0; work"})
    void aRuleThatExplodesIsSuspendedAndTheOthersGoOn(String where, String budget) throws IOException {
        try (Served service = serve("--event-budget", 1000, "--work-budget", 1_000_000)) {
            service.ok(
                    "PUT",
                    "/rules/star",
                    "MATCH (h)-[v]->(), (h)-[w]->(), (h)-[x]->(), (h)-[y]->(), (h)-[z]->() "
                            + Objects.toString(where, "") + " WITHIN 999");
            service.post(
                    IntStream.range(0, 300).mapToObj(i -> "hub v" + i + " " + i).toArray(String[]::new));
            service.post("v299 w 300");
            assertThat(service.events())
                    .filteredOn(event -> event.contains("suspend"))
                    .singleElement()
                    .matches(event -> JsonLines.json(event).get("since").asInt() < 100);
            assertThat(kinds(service))
                    .endsWith("suspend star 299", "occur relay 300")
                    .hasSizeLessThan(1100);
        }
        try (Served service = Served.inProcess(folder, "--event-budget", 1000, "--work-budget", 1_000_000)) {
            assertThat(service.ok("GET", "/rules", "")).contains("\"suspended\"", "budget of " + budget);
        }
    }

    @Test
    void eventsCanBeFollowedAndAReaderWhoFellBehindIsTold() throws Exception {
        try (Served service = serve("--keep-events", 3)) {
            service.post("a b 1", "b c 2", "b d 3");
            try (Stream<String> stream = Served.HTTP
                    .send(
                            service.request("GET", "/events", "", "Accept", "text/event-stream", "Last-Event-ID", "1"),
                            HttpResponse.BodyHandlers.ofLines())
                    .body()) {
                Iterator<String> ids =
                        stream.filter(line -> line.startsWith("id: ")).iterator();
                assertThat(ids.next()).isEqualTo("id: 2");
                service.post("b e 4");
                assertThat(ids.next()).isEqualTo("id: 3");
            }
            service.post("b f 5", "b g 6");
            assertThat(service.call("GET", "/events?after=1", "").statusCode()).isEqualTo(410);
            assertThat(service.ok("GET", "/events?after=2&limit=2", ""))
                    .hasLineCount(2)
                    .startsWith("{\"seq\":3,");
            assertThat(service.call("GET", "/events?after=x", "").statusCode()).isEqualTo(400);
        }
    }

    private static Socket send(Served service, String head) throws IOException {
        Socket socket = new Socket(InetAddress.getLoopbackAddress(), service.port);
        socket.getOutputStream().write((head.replace("|", "\r\n") + "\r\n\r\n").getBytes(UTF_8));
        return socket;
    }

    private static String statusOf(Socket sent) throws IOException {
        try (sent) {
            return new String(sent.getInputStream().readNBytes(12), UTF_8).substring(9);
        }
    }

    @Test
    void otherOriginsOtherNamesAndOtherFoldersAreKeptOut() throws IOException {
        try (Served service = serve()) {
            assertThat(service.call("POST", "/edges", JsonLines.edges("a b 1"), "Origin", "http://elsewhere.example")
                            .statusCode())
                    .isEqualTo(403);
            assertThat(service.call("POST", "/edges", "", "Origin", "http://127.0.0.1:" + service.port)
                            .statusCode())
                    .isEqualTo(200);
            assertThat(statusOf(send(service, "GET /events HTTP/1.1|Host: localhost.elsewhere.example")))
                    .isEqualTo("403");
            for (String name : List.of("..%2Fout", "%2E%2E%5Cout", ".hidden", "a%00b", "a:b")) {
                assertThat(statusOf(send(
                                service,
                                "PUT /rules/" + name + " HTTP/1.1|Host: localhost|Content-Length: "
                                        + AnalystRules.RELAY.length() + "||" + AnalystRules.RELAY)))
                        .as(name)
                        .isIn("400", "404");
            }
            assertThat(folder.toFile().list()).containsOnly("rules", "state");
        }
    }

    @Test
    void aTokenIsNeededOffLoopbackAndThenAskedFor() throws IOException {
        assertThatThrownBy(() -> new HttpSettings("0.0.0.0", 0, Tokens.NONE)).hasMessageContaining("--token-file");
        try (Served service =
                Served.inProcess(folder, "--token-file", Files.writeString(folder.resolve("token"), "s3cret\n"))) {
            assertThat(service.call("GET", "/events", "").statusCode()).isEqualTo(401);
            assertThat(service.call("GET", "/rules", "", "Authorization", "Bearer s3cre")
                            .statusCode())
                    .isEqualTo(401);
            assertThat(service.ok("GET", "/metrics", "", "Authorization", "Bearer s3cret"))
                    .doesNotContain("s3cret");
            service.ok("GET", "/health", "");
        }
    }

    @Test
    void oversizedStalledAndSlowClientsHoldNobodyUp() throws IOException {
        try (Served service = serve();
                Socket stalled = send(service, "POST /edges HTTP/1.1|Host: localhost|Content-Length: 60000000");
                Socket slow = send(service, "GET /events HTTP/1.1|Host: localhost|Accept: text/event-stream")) {
            stalled.getOutputStream().write('{');
            assertThat(statusOf(send(service, "POST /edges HTTP/1.1|Host: localhost|Content-Length: 70000000||{")))
                    .isEqualTo("413");
            service.post(IntStream.range(0, 400)
                    .mapToObj(i -> i < 200 ? "in" + i + " hub 1" : "hub out" + i + " 2")
                    .toArray(String[]::new));
            assertThat(service.post("out399 z 3")).contains("\"last_seq\":40001");
            assertThat(slow.isConnected()).isTrue();
        }
    }

    @Test
    void aFullQueueAsksClientsToSlowDown() throws IOException {
        try (Served service = serve("--work-budget", 60_000_000)) {
            service.ok(
                    "PUT",
                    "/rules/slow",
                    "MATCH (h)-[w]->(), (h)-[x]->(), (h)-[y]->(), (h)-[z]->() WHERE w.time + x.time + y.time + z.time < 0 WITHIN 999");
            String heavy = JsonLines.edges(
                    IntStream.range(0, 45).mapToObj(i -> "hub v" + i + " 1").toArray(String[]::new));
            List<CompletableFuture<HttpResponse<String>>> calls = IntStream.range(0, 120)
                    .mapToObj(i -> Served.HTTP.sendAsync(
                            service.request("POST", "/edges", i < 2 ? heavy : ""),
                            HttpResponse.BodyHandlers.ofString()))
                    .toList();
            assertThat(calls.stream().map(CompletableFuture::join).filter(response -> response.statusCode() != 200))
                    .isNotEmpty()
                    .allMatch(response -> response.statusCode() == 429
                            && response.headers().firstValue("Retry-After").isPresent());
        }
    }

    @Test
    void theOpenApiDocumentHasExactlyTheRoutes() throws IOException {
        try (Served service = serve()) {
            Set<String> documented = new HashSet<>();
            JsonLines.json(service.ok("GET", "/openapi.json", ""))
                    .get("paths")
                    .properties()
                    .forEach(path -> path.getValue()
                            .fieldNames()
                            .forEachRemaining(
                                    method -> documented.add(method.toUpperCase(Locale.ROOT) + " " + path.getKey())));
            assertThat(documented).isEqualTo(service.routes());
        }
    }
}
