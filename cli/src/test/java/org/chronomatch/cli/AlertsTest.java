package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.server.Served;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What an alert tells, on each front end, and where it is written. */
@Timeout(180)
class AlertsTest {
    private static final String FAN_IN = """
            // Many senders.
            // @severity high
            // @tags aml, fan-in
            // @quiet 100
            MATCH (s)-[p]->(hub) WHERE p.amount > 0 WITHIN 10 GROUP BY hub HAVING count(DISTINCT s) >= 2
            """;

    /** Three bursts, of which the second is in the quiet period of the first. */
    private static final String EDGES = "src,dst,time,amount\n"
            + IntStream.of(1, 2, 3, 4, 51, 52, 201, 202, 203)
                    .mapToObj(time -> "s" + time + ",hub," + (1_767_225_600 + time) + "," + time + ".50\n")
                    .collect(Collectors.joining());

    @TempDir
    Path folder;

    private Path rule;
    private Path edges;

    @BeforeEach
    void writeFiles() throws IOException {
        rule = Files.writeString(Files.createDirectory(folder.resolve("rules")).resolve("fan-in.pattern"), FAN_IN);
        edges = Files.writeString(folder.resolve("edges.csv"), EDGES);
    }

    private static List<String> gist(Stream<String> events) {
        return events.map(JsonLines::json)
                .map(event -> Stream.of("event", "severity", "tags", "suppressed", "peak", "evidence_capped")
                                .filter(event::has)
                                .map(field -> field + "=" + event.get(field))
                                .collect(Collectors.joining(" "))
                                .replace("\"", "")
                        + event.path("evidence").findValuesAsText("source"))
                .toList();
    }

    @Test
    void eachFrontEndGivesNotesEvidencePeaksAndQuiet() throws IOException {
        String notes = " severity=high tags=[aml,fan-in]";
        List<String> expected = List.of(
                "event=occur" + notes + " evidence_capped=true[s2]",
                "event=expire" + notes + " peak=4[]",
                "event=occur" + notes + " suppressed=1 evidence_capped=true[s202]",
                "event=expire" + notes + " peak=3[]");
        assertThat(gist(Cli.run("match", rule, edges, "--expirations", "--evidence", 1)
                        .result()
                        .lines()))
                .isEqualTo(expected);
        Path report = folder.resolve("report.html");
        assertThat(gist(Cli.run(
                                "flink",
                                rule,
                                edges,
                                "--expirations",
                                "--evidence",
                                1,
                                "--parallelism",
                                2,
                                "--report",
                                report)
                        .result()
                        .lines()))
                .isEqualTo(expected);
        assertThat(report).content().contains("\"peak\":4");
        List<String> lines = EDGES.lines().toList();
        for (String line : lines.subList(1, lines.size())) {
            try (Served service = Served.inProcess(folder, "--evidence", 1)) {
                service.ok("POST", "/edges", lines.get(0) + "\n" + line, "Content-Type", "text/csv");
            }
        }
        try (Served service = Served.inProcess(folder, "--evidence", 1)) {
            service.ok("POST", "/time", "{\"time\":1767226000}");
            assertThat(gist(service.events().stream())).isEqualTo(expected);
        }
    }

    @Test
    void quietChangesWhatIsListedAndNotWhatIsCounted() {
        assertThat(Cli.run("count", rule, edges).result()).isEqualTo("3");
        Cli limited = Cli.run("match", rule, edges, "--limit", 2);
        assertThat(limited.result()).hasLineCount(2);
        assertThat(Cli.run("match", rule, edges).err()).contains("2 groups", "1 more held back");
    }

    @Test
    void peopleSeeDatesAndTheValuesThatWereRead() {
        assertThat(Cli.run("match", rule, edges, "--format", "table").result())
                .contains("2026-01-01T00:00:02Z", "high", "p.amount=");
        Cli.run("match", rule, edges, "-o", folder.resolve("out.csv")).result();
        assertThat(folder.resolve("out.csv"))
                .content()
                .startsWith(
                        "event,pattern,time,expires,count,s,hub,p.id,p.time,p.amount,severity,tags,suppressed,date\noccur,fan-in,1767225602,")
                .contains(".50,high,aml;fan-in,1,2026-01-01T00:03:22Z");
    }

    @ParameterizedTest
    @CsvSource({"-o,out.jsonl", "-o,out.csv", "-o,out.txt", "--report,out.html", "--rejects,out.jsonl"})
    void anOptionOverwritesOnlyItsOwnKindOfFile(String option, String name) throws IOException {
        Path other = Files.writeString(folder.resolve("other.csv"), EDGES);
        Path link = Files.createSymbolicLink(folder.resolve("link.csv"), edges);
        for (Path file : List.of(edges, rule, other, link)) {
            String before = Files.readString(file);
            Cli.run("match", rule, edges, option, file).assertRefused("would overwrite");
            assertThat(file).hasContent(before);
        }
        Files.writeString(edges, "a,b,soon,1\n", StandardOpenOption.APPEND);
        for (String command : List.of("match", "count", "match")) {
            Cli.run(command, rule, edges, "--skip-bad", option, folder.resolve(name))
                    .result();
            assertThat(folder.resolve(name)).isNotEmptyFile();
        }
    }

    private static List<JsonNode> get(Served service, String route) {
        return service.ok("GET", route, "").lines().map(JsonLines::json).toList();
    }

    @Test
    void theServiceListsWhatIsOpenAndFiltersEvents() throws IOException {
        Files.writeString(
                rule.resolveSibling("any.pattern"), "// @severity low\nMATCH (s)-->(hub) WITHIN 10 GROUP BY s");
        try (Served service = Served.inProcess(folder)) {
            service.ok("POST", "/edges", EDGES, "Content-Type", "text/csv");
        }
        try (Served service = Served.inProcess(folder)) {
            List<JsonNode> open = get(service, "/alerts");
            assertThat(open)
                    .map(alert -> alert.get("group").toString())
                    .containsExactly("{\"hub\":\"hub\"}", "{\"s\":\"s203\"}", "{\"s\":\"s202\"}", "{\"s\":\"s201\"}");
            assertThat(open.get(0).toString()).contains("\"since\":1767225802", "\"count\":3");
            assertThat(open.get(0).get("evidence").findValuesAsText("source")).containsExactly("s203", "s202", "s201");
            assertThat(get(service, "/alerts?vertex=s201&evidence=0"))
                    .hasSize(2)
                    .noneMatch(alert -> alert.has("evidence"));
            assertThat(get(service, "/alerts?pattern=any&key=s202")).hasSize(1);
            List<JsonNode> all = get(service, "/events");
            assertThat(get(service, "/events?severity=high&event=expire")).hasSize(1);
            assertThat(get(service, "/events?pattern=any&event=occur&limit=5")).hasSize(5);
            assertThat(get(service, "/events?vertex=s51")).hasSize(2);
            assertThat(get(service, "/events?vertex=high")).isEmpty();
            assertThat(get(service, "/events?from=2026-01-01T00:03:22Z&to=1767225802"))
                    .hasSize(2);
            assertThat(get(service, "/events?order=newest&before=5&after=1"))
                    .containsExactly(all.get(3), all.get(2), all.get(1));
            for (String bad : List.of("severity=urgent", "from=soon")) {
                assertThat(service.call("GET", "/events?" + bad, "").statusCode())
                        .as(bad)
                        .isEqualTo(400);
            }
            assertThat(service.call("GET", "/events?patern=any", "").headers().firstValue("Warning"))
                    .hasValueSatisfying(warning -> assertThat(warning).contains("patern"));
        }
    }
}
