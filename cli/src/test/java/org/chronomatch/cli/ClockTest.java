package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.chronomatch.server.Served;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Stray times, rewinds and repeats, in the service and on the command line. */
@Timeout(120)
class ClockTest {
    private static final long NOW = 1_772_000_000;
    private static final long DAY = 86_400;

    @TempDir
    Path folder;

    private Served serve(Object... options) {
        Served service = Served.inProcess(folder, options);
        service.ok("PUT", "/rules/relay", AnalystRules.RELAY);
        return service;
    }

    /** Each event as its kind, and its time from {@link #NOW}. */
    private static List<String> told(Served service) {
        return service.events().stream()
                .map(JsonLines::json)
                .map(event ->
                        event.get("event").asText() + " " + (event.get("time").asLong() - NOW))
                .toList();
    }

    private static String at(String ends, long offset) {
        return ends + " " + (NOW + offset);
    }

    private static String time(long offset) {
        return "{\"time\": " + (NOW + offset) + "}";
    }

    @Test
    void aWrongJumpShowsEverywhereAndARewindUndoesIt() throws IOException {
        try (Served service = serve()) {
            service.post(at("a b", 0), at("b c", 1));
            service.post(at("y z", 30 * DAY));
            service.post(at("b d", 2), at("c e", 3), at("p q", 4));

            assertThat(service.call("GET", "/health", "").statusCode()).isEqualTo(503);
            assertThat(service.status().at("/problems/clock").asText()).contains("POST /rewind");
            assertThat(service.status().get("late_edges").asInt()).isEqualTo(3);
            assertThat(service.log()).contains("3 edges", "came late", "every edge is being set aside");
        }
        try (Served service = serve()) {
            HttpResponse<String> tooOld = service.call("POST", "/rewind", time(-DAY));
            assertThat(tooOld.statusCode()).isEqualTo(409);
            assertThat(JsonLines.json(tooOld.body()).get("oldest").asLong()).isEqualTo(NOW);

            assertThat(service.ok("POST", "/rewind", time(1))).contains("\"set_aside\":1", "\"recovered\":3");

            assertThat(service.call("POST", "/rewind", time(1)).statusCode())
                    .as("sent again")
                    .isEqualTo(409);
            service.post(at("q r", 5));
            assertThat(told(service))
                    .containsExactly("occur 1", "expire 100", "rewind 1", "occur 2", "occur 3", "occur 5");
            assertThat(service.ok("GET", "/late", "")).contains("\"reason\":\"rewound\",\"edge\":{\"id\":\"3\"");
            assertThat(service.ok("GET", "/health", "")).contains("ready");
        }
    }

    @Test
    void aRewindGivesNoMatchTwiceThatTheJumpHadLetGo() throws IOException {
        try (Served service = serve("--lateness", 5)) {
            service.post(at("a b", 0), at("b c", 3), at("y z", 30 * DAY), at("b d", 2));

            service.ok("POST", "/rewind", time(3));

            assertThat(told(service)).containsExactly("occur 3", "expire 100", "rewind 3", "occur 2");
        }
    }

    @Test
    void aRewindLeavesTheEdgesThatWaitWaiting() throws IOException {
        try (Served service = serve("--lateness", 60)) {
            service.post(at("a b", 0), at("b c", 1), at("y z", 50));
            service.ok("POST", "/rewind", time(1));
            service.ok("POST", "/time", time(500));
            assertThat(told(service)).containsExactly("rewind 1", "occur 1", "expire 100");
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {0, 5})
    void aRewindRecoversNoStrayAndNoRepeatAndIsNotDoneTwice(int lateness) throws IOException {
        try (Served service = serve("--lateness", lateness, "--dedupe")) {
            String edges = "id,src,dst,time\nk1,a,b,%d\nk2,b,c,%d\ns1,y,z,%d\ns2,y,z,%d\nk2,b,c,%2$d\nk3,b,d,%d\n"
                    .formatted(NOW, NOW + 1, NOW + 30 * DAY, NOW + 30 * DAY - 9, NOW + 3);
            service.ok("POST", "/edges", edges, "Content-Type", "text/csv");
            service.ok("POST", "/rewind", time(1));
            assertThat(service.call("POST", "/rewind", time(1)).statusCode()).isEqualTo(409);
            service.post(at("b e", 4));
            service.ok("POST", "/time", time(20));
            assertThat(told(service)).containsExactly("occur 1", "expire 100", "rewind 1", "occur 3", "occur 4");
        }
    }

    @Test
    void aStartWithSeveralWrongTimesCanBeUndone() throws IOException {
        try (Served service = serve()) {
            service.post(at("y z", 30 * DAY), at("y z", 30 * DAY + 1));
            service.post(at("a b", 0), at("b c", 1), at("p q", 2));
            assertThat(service.status().at("/problems/clock").asText()).contains("POST /rewind");
            service.ok("POST", "/rewind", time(0));
            assertThat(told(service)).containsExactly("rewind 0", "occur 1");
        }
    }

    @Test
    void edgesThatAreAllALittleLateDegradeTheServiceAndBlameNoOldGap() throws IOException {
        try (Served service = serve()) {
            service.post(at("a b", 0), at("a b", 1), at("p q", 3600), at("p q", 3650));
            service.post(at("c d", 3648), at("c d", 3648), at("c d", 3649));
            assertThat(service.ok("GET", "/health", "")).contains("degraded", "late_edges");
            assertThat(service.status().at("/problems/late_edges").asText()).contains("POST /rewind");
            service.post(at("c d", 3651));
            assertThat(service.ok("GET", "/health", "")).contains("ready");
        }
    }

    @ParameterizedTest
    @CsvSource({"-1771999999,true", "-1771999999,false", "40000000,true", "40000000,false"})
    void aStrayFirstEdgeCostsNoOther(long error, boolean inOneBatch) throws IOException {
        try (Served service = serve()) {
            service.post(at("y z", error));
            if (inOneBatch) {
                assertThat(service.post(at("a b", 0), at("b c", 1))).contains("\"accepted\":2");
            } else {
                service.post(at("a b", 0));
                service.post(at("b c", 1));
            }

            assertThat(told(service)).endsWith("occur 1");
        }
    }

    @Test
    void withAShortJumpAStrayIsSetAsideAndARealGapIsCrossed() throws IOException {
        try (Served service = serve("--max-jump", "1h", "--confirm-jump", 3)) {
            service.post(at("a b", 0), at("p q", 0), at("y z", 30 * DAY), at("b c", 1));
            service.post(at("d e", DAY), at("e f", DAY + 1));
        }
        try (Served service = serve("--max-jump", "1h", "--confirm-jump", 3)) {
            service.post(at("f g", DAY + 2));

            assertThat(told(service)).containsExactly("occur 1", "expire 100", "occur 86401", "occur 86402");
        }
    }

    @Test
    void afterASilenceTheEdgesThatWaitAreMatched() throws Exception {
        try (Served service = serve("--lateness", 50, "--flush-after", "1s")) {
            service.post(at("a b", 0), at("b c", 1));

            service.await(() -> told(service).contains("occur 1"));
            assertThat(service.post(at("b d", 1))).contains("\"accepted\":1");
        }
    }

    @Test
    void aPipeKeepsAStrayFromItsClockIfAsked() {
        String edges = "y z 9000\na b 1\nb c 2\np q 5000\nb d 3\n";

        Cli.piped(Cli.text(edges), "count", "-e", AnalystRules.RELAY, "-").assertRefused("--max-jump");
        assertThat(Cli.piped(Cli.text(edges), "count", "-e", AnalystRules.RELAY, "-", "--max-jump", 1000)
                        .result())
                .isEqualTo("2");
    }

    @Test
    void aRepeatedRecordCountsOnceOnEveryFrontEnd() throws IOException {
        String edges = "uid,src,dst,time\nk1,a,b,1\nk2,b,c,2\nk2,b,c,2\nk1,a,b,3\n,b,d,4\nk1,a,b,200\nk2,b,c,201\n";
        Path file = Files.writeString(folder.resolve("edges.csv"), edges);
        List<Object> options = List.of("--id", "uid", "--dedupe");
        Cli fromFile = Cli.run("match", "-e", AnalystRules.RELAY, file, options);

        assertThat(fromFile.result()).hasLineCount(3).contains("\"id\":\"k2\"");
        assertThat(fromFile.err()).contains("dropped 2 duplicates", "no id of their own");
        assertThat(Cli.piped(Cli.text(edges), "match", "-e", AnalystRules.RELAY, "-", options)
                        .result())
                .isEqualTo(fromFile.result());
        assertThat(Cli.run("flink", "-e", AnalystRules.RELAY, file, options).result())
                .isEqualTo(fromFile.result());
        Cli.run("count", "-e", AnalystRules.RELAY, file, "--id", "uuid").assertRefused("did you mean 'uid'");
        for (String line : edges.lines().skip(1).toList()) {
            try (Served service = serve(options.toArray())) {
                service.ok("POST", "/edges", "uid,src,dst,time\n" + line, "Content-Type", "text/csv");
            }
        }
        try (Served service = serve(options.toArray())) {
            assertThat(service.events())
                    .filteredOn(event -> event.contains("occur"))
                    .hasSize(3);
            assertThat(service.ok("POST", "/edges", "uid,src,dst,time\nk1,a,b,200", "Content-Type", "text/csv"))
                    .contains("\"duplicates\":1", "\"late\":0");
        }
    }
}
