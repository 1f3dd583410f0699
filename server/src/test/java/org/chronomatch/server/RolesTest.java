package org.chronomatch.server;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class RolesTest {
    private static final List<String> ROLES = List.of("feed", "read", "triage", "admin");

    /** Who may use each route. */
    private static final String RIGHTS = """
            anyone: GET /, GET /console.js, GET /console.css, GET /health, GET /openapi.json
            feed read triage admin: GET /me
            feed admin: POST /edges, POST /time
            read triage admin: GET /events, GET /late, GET /audit, GET /webhook/refused, GET /alerts, GET /status, GET /metrics
            read triage admin: GET /cases, GET /cases/{alert}, GET /params, GET /params/{name}
            read triage admin: GET /rules, GET /rules/{name}, GET /rules/{name}/versions, POST /backtest
            triage admin: PATCH /cases/{alert}
            admin: PUT /rules/{name}, DELETE /rules/{name}, POST /rules/{name}/resume, POST /rewind
            admin: PUT /params/{name}, PATCH /params/{name}, DELETE /params/{name}
            """;

    @TempDir
    Path folder;

    private Served serve(String tokens) throws IOException {
        return Served.inProcess(folder, "--token-file", Files.writeString(folder.resolve("tokens"), tokens));
    }

    private Served serveToTeam() throws IOException {
        return serve(ROLES.stream()
                .map(role -> role + "er " + role + " Token-of-" + role)
                .collect(Collectors.joining("\r\n", "# The team\n\n", "\n")));
    }

    private static String[] as(String role) {
        return new String[] {"Authorization", "Bearer Token-of-" + role};
    }

    @Test
    void eachRoleMayUseJustItsRoutes() throws IOException {
        Map<String, String> rights = new HashMap<>();
        RIGHTS.lines()
                .map(line -> line.split(": ", -1))
                .forEach(parts -> Stream.of(parts[1].split(", ", -1)).forEach(route -> rights.put(route, parts[0])));
        try (Served service = serveToTeam()) {
            assertThat(rights.keySet()).isEqualTo(service.routes());
            rights.forEach((route, allowed) -> {
                String[] call = route.replaceAll("\\{\\w+}", "1").split(" ", -1);
                boolean isOpen = allowed.equals("anyone");
                assertThat(service.call(call[0], call[1], "").statusCode())
                        .as(route)
                        .isEqualTo(isOpen ? 200 : 401);
                for (String role : ROLES) {
                    int status = service.call(call[0], call[1], "", as(role)).statusCode();
                    assertThat(status)
                            .as("%s as %s", route, role)
                            .isIn(isOpen || allowed.contains(role) ? List.of(200, 400, 404, 409) : List.of(403));
                }
            });
        }
    }

    @Test
    void aChangeIsRecordedUnderItsTokensName() throws IOException {
        try (Served service = serveToTeam()) {
            service.ok("PUT", "/rules/each", "MATCH (a)-->(b) WITHIN 9", as("admin"));
            service.ok("POST", "/edges", JsonLines.edges("a b 1"), as("feed"));
            service.ok("PATCH", "/cases/1", "{\"status\": \"working\"}", as("triage"));
            String audit = service.ok("GET", "/audit", "", as("read"));
            assertThat(JsonLines.lines(audit))
                    .map(entry -> entry.get("by").asText())
                    .containsExactly("adminer", "triageer");
            assertThat(audit + service.log()).doesNotContain("Token-of");
        }
    }

    /** The client keeps its connection, on which a server may remember headers. */
    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void aTokensLetterCaseCountsOnEachRequest(boolean rightFirst) throws IOException {
        try (Served service = serve("s3cret-Token_42\n")) {
            for (boolean isRight : List.of(rightFirst, !rightFirst, rightFirst, !rightFirst)) {
                assertThat(service.call(
                                        "GET",
                                        "/status",
                                        "",
                                        "Authorization",
                                        isRight ? "Bearer s3cret-Token_42" : "Bearer S3CRET-TOKEN_42")
                                .statusCode())
                        .isEqualTo(isRight ? 200 : 401);
            }
        }
    }

    @Test
    void withATokenAProxyMayReplaceTheHost() throws IOException {
        try (Served service = serve("a pass phrase")) {
            service.ok(
                    "PUT",
                    "/rules/each",
                    "MATCH (a)-->(b) WITHIN 9",
                    "Authorization",
                    "Bearer a pass phrase",
                    "Origin",
                    "https://alerts.example");
            assertThat(service.call("GET", "/status", "", "Origin", "https://alerts.example")
                            .statusCode())
                    .isEqualTo(401);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "ann admin s3cret\nbob boss s3cret2",
                "ann admin s3cret\nbob read s3cret",
                "ann admin s3cret\ns3cret2",
                "ann admin a\nbob read s3cret\u20ac"
            })
    void aBadLineIsNamedButNotShown(String tokens) {
        assertThatThrownBy(() -> serve(tokens)).hasMessageContaining("line 2").hasMessageNotContaining("s3cret");
    }

    @Test
    void anUnknownParameterIsNamedAndNotRefused() throws IOException {
        try (Served service = Served.inProcess(folder)) {
            HttpResponse<String> reply = service.call("GET", "/events?patern=a&%E2%82%AC%22%0D%0A=1", "");
            assertThat(reply.statusCode()).isEqualTo(200);
            assertThat(reply.headers().allValues("Warning"))
                    .hasSize(2)
                    .allMatch(warning -> warning.matches("299 chronomatch \"[^\"]*\""))
                    .anyMatch(warning -> warning.contains("did you mean"));
            assertThat(service.log()).contains("'patern'");
        }
    }
}
