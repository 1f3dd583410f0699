package org.chronomatch.server;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

@Timeout(120)
class ParametersTest {
    private static final String FAN =
            "PARAM known = []\nPARAM n = 2\nMATCH (a)-[x]->(b) WHERE b.id NOT IN $known WITHIN 60 GROUP BY b HAVING count(DISTINCT a) >= $n";

    @TempDir
    Path folder;

    private Served serveWithFan(Object... options) {
        Served service = Served.inProcess(folder, options);
        service.ok("PUT", "/rules/fan", FAN);
        service.post("a m 1", "b m 2", "c m 3", "a shop 4", "b shop 5");
        return service;
    }

    private static List<String> open(Served service) {
        return service.fields("/alerts", "group/b", "alert");
    }

    @Test
    void aNameOnAWatchListEndsOnlyItsOwnAlert() throws IOException {
        try (Served service = serveWithFan()) {
            service.ok("PATCH", "/params/known", "{\"add\": [\"shop\"]}");
            assertThat(open(service)).containsExactly("m 1");
            service.ok("PATCH", "/params/known", "{\"add\": [\"m\", 7]}");
            assertThat(service.get("/params/known")).hasToString("[\"shop\",\"m\",\"7\"]");
            service.ok("DELETE", "/params/known", "");
            assertThat(service.fields("/events", "event", "group/b", "version"))
                    .containsExactly(
                            "occur m 1", "occur shop 1", "expire shop 1", "expire m 2", "occur m 4", "occur shop 4");
            assertThat(service.fields("/rules/fan/versions", "parameters").get(1))
                    .isEqualTo("{\"known\":[\"shop\"]}");
        }
    }

    @Test
    void aSuspendedRuleTakesTheValueAndHoldsUpNoOther() throws IOException {
        try (Served service = Served.inProcess(folder, "--event-budget", 4)) {
            service.ok("PUT", "/rules/fan", FAN);
            service.ok(
                    "PUT", "/rules/pairs", "PARAM known = [] MATCH (a)-->(b)<--(c) WHERE b.id NOT IN $known WITHIN 60");
            service.post("a shop 1", "b shop 2", "c shop 3", "d shop 4");
            assertThat(service.ok("PATCH", "/params/known", "{\"add\": [\"shop\"]}"))
                    .contains("still suspended");
            service.ok("POST", "/rules/pairs/resume?replay=true", "");
            assertThat(service.get("/rules").findValuesAsText("state")).containsExactly("active", "active");
            assertThat(service.fields("/cases?open=true")).isEmpty();
        }
    }

    @Test
    void addingKeepsWhatAnOptionHasListedAndNeverDropsADefault() throws IOException {
        try (Served service = serveWithFan("--param", "known=[shop]")) {
            service.ok("PATCH", "/params/known", "{\"add\": [\"m\"]}");
            assertThat(open(service)).isEmpty();
            service.ok("PUT", "/rules/other", "PARAM ours = ['a'] MATCH (a)-->(b) WHERE a.id IN $ours WITHIN 9");
            assertThat(service.call("PATCH", "/params/ours", "{\"add\": [\"b\"]}")
                            .statusCode())
                    .isEqualTo(409);
        }
    }

    @Test
    void whatIsPutLastsUntilItsOptionChanges() throws IOException {
        try (Served service = serveWithFan("--param", "n=9")) {
            service.ok("PUT", "/params/n", "3");
        }
        try (Served service = Served.inProcess(folder, "--param", "n=9")) {
            assertThat(service.get("/params").get(0).toString())
                    .startsWith("{\"name\":\"n\",\"kind\":\"value\",\"value\":3,\"rules\":[\"fan\"],\"at\":");
            assertThat(open(service)).containsExactly("m 1");
        }
        try (Served service = Served.inProcess(folder, "--param", "n=2", "--replay")) {
            assertThat(open(service)).containsExactly("shop 2", "m 1");
            assertThat(service.fields("/audit", "kind", "action", "by"))
                    .endsWith("parameter reset service", "rule put service");
        }
    }

    @Test
    void aTableIsPutAsCsvAndOutlivesARestart() throws IOException {
        try (Served service = Served.inProcess(folder)) {
            assertThat(service.ok("PUT", "/params/risk", "account,rating\nm,low\n", "Content-Type", "text/csv"))
                    .contains("no rule has the parameter");
            service.ok("PUT", "/rules/risky", "MATCH (a)-[x]->(b) WHERE $risk[b.id] = 'high' WITHIN 60");
            service.post("a m 1");
            service.ok("PUT", "/params/risk", "account,rating\nm,high\n");
        }
        try (Served service = Served.inProcess(folder)) {
            service.post("b m 2");
            assertThat(service.fields("/events", "vertices/a", "version", "replayed"))
                    .containsExactly("a 2 true", "b 2");
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '~', textBlock = """
            PUT; n; three; application/json
            PUT; n; "three"; application/json
            PUT; n; [1, 2]; application/json
            PUT; known; "a\\nb"; application/json
            PUT; n; null; application/json
            PUT; n; 2 3; application/json
            PUT; known; [["a"]]; application/json
            PUT; known; ["a\\nb"]; application/json
            PUT; fx; key,rate|a,1|a,2; text/csv
            PUT; $n; 3; application/json
            PATCH; known; ["a"]; application/json
            """)
    void aBadValueIsRefusedAndChangesNothing(String method, String name, String body, String type) throws IOException {
        try (Served service = serveWithFan()) {
            HttpResponse<String> reply =
                    service.call(method, "/params/" + name, body.replace('|', '\n'), "Content-Type", type);
            assertThat(reply.statusCode()).as(reply.body()).isEqualTo(400);
            assertThat(service.get("/params")).isEmpty();
            assertThat(service.fields("/audit")).hasSize(1);
            assertThat(open(service)).hasSize(2);
        }
    }
}
