package org.chronomatch.server;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.io.write.Json;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class CasesTest {
    private static final String FAN =
            "// @severity high\n// @update every 20\nMATCH (a)-[x]->(b) WITHIN 60 GROUP BY b HAVING count(DISTINCT a) >= 2";
    private static final String EACH = "MATCH (a)-[x]->(b) WITHIN 5";

    @TempDir
    Path folder;

    private Served serve(String rule, Object... options) {
        Served service = Served.inProcess(folder, options);
        service.ok("PUT", "/rules/r", rule);
        return service;
    }

    @Test
    void aCaseKeepsItsEvidenceAtItsStartAndItsPeakWhateverTheClockDoes() throws IOException {
        try (Served service = serve(FAN)) {
            service.post("a m 1", "b m 2");
            service.post("c m 3", "d m 4");
        }
        try (Served service = Served.inProcess(folder)) {
            service.ok("POST", "/time", "{\"time\": 999}");
            JsonNode found = service.get("/cases/1");
            assertThat(service.fields("/cases", "status", "open", "count", "peak", "version"))
                    .containsExactly("new false 2 4 1");
            assertThat(found.get("evidence").findValuesAsText("source")).containsExactly("b", "a");
            assertThat(found.get("peak_evidence").findValuesAsText("source")).containsExactly("d", "c", "b", "a");
            assertThat(found.get("history").findValuesAsText("event")).containsExactly("occur", "expire");
            assertThat(service.fields("/cases?vertex=d", "alert")).containsExactly("1");
            assertThat(service.events())
                    .as("events have no evidence unless it is asked for")
                    .noneMatch(event -> event.contains("evidence") || event.contains("peak"));
        }
    }

    @Test
    void theEvidenceOfALargePeakSaysWhichCountItIsOfAndEndsUpExact() throws IOException {
        try (Served service =
                serve("MATCH (a)-[x]->(b) WITHIN 60 GROUP BY b HAVING count(DISTINCT a) >= 5", "--evidence", 3)) {
            service.post("a m 1", "b m 2", "c m 3", "d m 4", "e m 5");
            service.post("f m 6", "g m 7");
            String[] fields = {"peak", "peak_evidence_count", "peak_evidence/0/source"};
            assertThat(service.fields("/cases", fields)).containsExactly("7 5 e");
            service.ok("POST", "/time", "{\"time\": 61}");
            assertThat(service.fields("/cases", fields)).containsExactly("7 7 g");
        }
    }

    /** Each of many senders reaches all of a hub's receivers, so to follow every count would be quadratic. */
    @ParameterizedTest
    @ValueSource(strings = {"GROUP BY a", "GROUP BY a HAVING count(DISTINCT c) >= 2"})
    void followingPeaksSuspendsNoRuleThatRanWithout(String grouping) throws IOException {
        try (Served service = serve(
                "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 9999 " + grouping, "--work-budget", 200_000)) {
            service.post(IntStream.range(0, 3000)
                    .mapToObj(time -> time < 1500 ? "in" + time + " hub " + time : "hub out" + time + " " + time)
                    .toArray(String[]::new));
            assertThat(service.get("/rules").at("/0/state").asText()).isEqualTo("active");
            assertThat(service.fields("/cases?limit=9999", "peak"))
                    .hasSize(1500)
                    .containsOnly("");
        }
    }

    @Test
    void peopleTakeNoteAndCloseACaseAndAnUpdateMakesItNewAgain() throws IOException {
        try (Served service = serve(FAN)) {
            service.post("a m 1", "b m 2", "a n 3", "b n 4");
            service.ok(
                    "PATCH",
                    "/cases/1",
                    "{\"status\": \"working\", \"owner\": \"ann\", \"note\": \"Asked the <b>branch</b>\"}",
                    "If-Match",
                    "\"0\"");
            assertThat(service.call("PATCH", "/cases/1", "{\"owner\": \"bob\"}", "If-Match", "\"0\"")
                            .statusCode())
                    .isEqualTo(412);
            service.ok("PATCH", "/cases/1", "{\"status\": \"closed\", \"verdict\": false}");
            service.ok("PATCH", "/cases/2", "{\"verdict\": \"true\"}");
            assertThat(service.fields("/cases?status=closed&owner=ann&search=BRANCH", "alert", "verdict", "note"))
                    .containsExactly("1 false Asked the <b>branch</b>");
            assertThat(service.get("/rules").at("/0/false_share").asDouble()).isEqualTo(0.5);

            service.post("c m 30");
            assertThat(service.fields("/cases?status=new&owner=ann", "alert")).containsExactly("1");
            assertThat(service.get("/cases/1").get("history").findValuesAsText("status"))
                    .containsExactly("working", "closed", "new");
            assertThat(service.fields("/audit", "kind", "alert", "by"))
                    .endsWith("case 1 anonymous", "case 1 anonymous", "case 2 anonymous", "case 1 service");
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "{}",
                "[]",
                "{\"status\": \"done\"}",
                "{\"note\": \"a\", \"verdict\": 1}",
                "{\"owner\": 7}",
                "{\"note\": null}",
                "{\"state\": \"new\"}"
            })
    void aBadChangeIsRefusedWhole(String body) throws IOException {
        try (Served service = serve(EACH)) {
            service.post("a b 1");
            JsonNode before = service.get("/cases/1");
            assertThat(service.call("PATCH", "/cases/1", body).statusCode()).isEqualTo(400);
            assertThat(service.call("PATCH", "/cases/2", "{\"note\": \"a\"}").statusCode())
                    .isEqualTo(404);
            assertThat(service.get("/cases/1")).isEqualTo(before);
        }
    }

    @Test
    void onlyACaseThatIsTouchedOrOpenOutlivesItsEvents() throws IOException {
        try (Served service = serve(EACH, "--keep-events", 2)) {
            service.post("a b 1", "c d 1");
            service.ok("PATCH", "/cases/2", "{\"note\": \"mine\"}");
            service.post("e f 10", "g h 10", "i j 10", "k l 10");
            assertThat(service.fields("/cases", "evidence/0/source")).containsExactly("c", "e", "g", "i", "k");
        }
    }

    /** The cases of plain matches are their occurrences, so the two routes have to agree, though only one uses indexes. */
    @Test
    void everyFilterFindsWhatItFindsAmongTheEvents() throws IOException {
        Random random = new Random(4);
        List<String> ids = List.of(
                "a",
                "ab",
                "Straße",
                "ΟΔΟΣ",
                "ΟΔΟΣΑ",
                "two words",
                "say \"hi\"",
                "\uD83D\uDE00x",
                "AND",
                "acct-001",
                "acct-002",
                "nul\0x",
                "*");
        try (Served service = serve(EACH)) {
            service.ok(
                    "PUT",
                    "/rules/severe",
                    "// @severity critical\n" + EACH.replace("WITHIN", "WHERE x.amount > 500 WITHIN"));
            service.ok(
                    "POST",
                    "/edges",
                    IntStream.range(0, 1200)
                            .mapToObj(time -> Json.of(Map.of(
                                    "src",
                                    ids.get(random.nextInt(ids.size())),
                                    "dst",
                                    "to" + random.nextInt(40),
                                    "time",
                                    time,
                                    "amount",
                                    random.nextInt(999))))
                            .collect(Collectors.joining("\n")));
            int found = 0;
            for (int turn = 0; turn < 120; turn++) {
                String id = ids.get(random.nextInt(ids.size()));
                String part = id.substring(id.offsetByCodePoints(0, random.nextInt(id.codePointCount(0, id.length()))));
                String query = Stream.of(
                                "vertex=" + URLEncoder.encode(id, StandardCharsets.UTF_8),
                                "vertex=to7",
                                "search=" + URLEncoder.encode(part.toUpperCase(Locale.ROOT), StandardCharsets.UTF_8),
                                "search=to1",
                                "pattern=severe",
                                "severity=low,critical",
                                "search=7",
                                "severity=critical",
                                "from=" + random.nextInt(600),
                                "to=" + (400 + random.nextInt(900)),
                                "order=newest",
                                "before=2500")
                        .filter(filter -> random.nextInt(3) == 0)
                        .collect(Collectors.joining("&", "?limit=150&", ""));
                List<String> expected = service.fields("/events" + query + "&event=occur", "alert");
                assertThat(service.fields("/cases" + query + (random.nextBoolean() ? "&status=new" : ""), "alert"))
                        .as(query)
                        .isEqualTo(expected);
                found += expected.isEmpty() ? 0 : 1;
            }
            assertThat(found).isGreaterThan(80);
            assertThat(service.fields("/cases?order=severity&limit=9999", "pattern"))
                    .startsWith("severe")
                    .endsWith("r")
                    .isSortedAccordingTo(Comparator.reverseOrder());
        }
    }
}
