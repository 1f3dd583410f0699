package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.Checkout;
import org.chronomatch.testkit.JsonLines;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class MotifsTest {
    private static final String EDGES = "a b 1\nc b 2\na b 3\na a 3\nb c 12\na b 13\n";

    @TempDir
    Path folder;

    private Cli run(Object... arguments) throws IOException {
        return Cli.run(List.of(arguments), Files.writeString(folder.resolve("edges"), EDGES));
    }

    @Test
    void oneRunGivesTheTableOfCollegeMsg() throws IOException {
        List<String> expected = new ArrayList<>();
        for (JsonNode known :
                JsonLines.JSON.readTree(Checkout.shared("cases/motifs.json").toFile())) {
            String name = known.get("pattern").asText().replaceAll("MATCH | WHERE.*|\\[.]|[-()>,]", "");
            expected.add("{\"motif\":\"" + name + "\",\"count\":"
                    + known.get("count").asText() + "}");
        }
        Path messages = Checkout.shared("data/CollegeMsg.txt.gz");
        assertThat(Cli.run("motifs", messages, "--delta", "1h").result().lines())
                .containsExactlyElementsOf(expected);
        assertThat(Cli.run("motifs", messages, "--window", 3601, "--format", "table")
                        .result())
                .hasLineCount(7)
                .contains("ab cb  126568  75255");
    }

    @Test
    void rowsHaveTheColumnsOfTheirOptions() throws IOException {
        assertThat(run("motifs", "--window", 3, "--by", "vertex", "--every", 10).result())
                .hasLineCount(3)
                .contains("{\"from\":0,\"vertex\":\"c\",\"motif\":\"ab cb ab\",\"role\":\"c\",\"count\":1}");
        assertThat(run("motifs", "--window", 3, "--size", 2, "--null", "reverse", "--format", "csv")
                        .result())
                .startsWith("motif,count,mean,sd,z\n")
                .contains("ab ca,1,0,0,\n", "ab bc,0,1,0,\n");
        assertThat(run("count", "-e", AnalystRules.RELAY, "--by", "b", "--every", 10)
                        .result())
                .isEqualTo("{\"from\":10,\"b\":\"b\",\"count\":2}");
        assertThat(run("count", "-e", AnalystRules.RELAY, "--shuffles", 9, "--seed", 3)
                        .result())
                .matches("\\{\"count\":2,\"mean\":[0-9.]+,\"sd\":[0-9.]+,\"z\":[-0-9.]+}");
    }

    @Test
    void theLengthOfAPathGivesAHistogram() throws IOException {
        assertThat(run("count", "-e", "MATCH (a)-[p]->{1,}(b) WITHIN 20", "--by", "size(p)", "--format", "csv")
                        .result()
                        .lines())
                .containsExactly("size(p),count", "1,5", "2,2");
    }

    @Test
    void resultsAndReportsMayBeWrittenAgain() throws IOException {
        for (String name : List.of("out.csv", "out.jsonl", "out.txt")) {
            for (List<String> options : List.of(
                    List.of("--size", "3"),
                    List.of("--by", "vertex"),
                    List.of("--every", "5"),
                    List.of("--size", "2"))) {
                run(
                                "motifs",
                                "--window",
                                3,
                                options,
                                "-o",
                                folder.resolve(name),
                                "--report",
                                folder.resolve("report.html"))
                        .result();
            }
            run("count", "-e", AnalystRules.RELAY, "--by", "b", "-o", folder.resolve(name))
                    .result();
            run("count", "-e", AnalystRules.RELAY, "-o", folder.resolve(name)).result();
            Files.delete(folder.resolve(name));
        }
        assertThat(folder.resolve("report.html")).content().contains("\"name\":\"ab cb\"");
    }

    @Test
    void whatCannotBeCountedIsRefusedByItsOption() throws IOException {
        run("motifs").assertRefused("--window", "--delta");
        run("motifs", "--window", 3, "--size", 5).assertRefused("--size", "from 2 to 4");
        run("motifs", "--window", 3, "--by", "a").assertRefused("--by vertex");
        run("motifs", "--window", 3, "--every", 0).assertRefused("--every");
        run("count", "-e", AnalystRules.RELAY, "--by", "x").assertRefused("--by", "[a, b, c]");
        run("count", "-e", AnalystRules.RELAY, "--by", "size(x)").assertRefused("--by", "has no path", "{2,}");
        run("count", "-e", "MATCH (a)-[p]->{2,}(a) WITHIN 9 GROUP BY a", "--by", "size(p)")
                .assertRefused("--by", "GROUP BY");
        run("count", "-e", AnalystRules.RELAY, "--by", "a", "--limit", 1).assertRefused("--limit");
    }

    @Test
    void memoryFollowsTheWindow() throws Exception {
        Path edges = folder.resolve("long");
        Files.write(
                edges,
                IntStream.range(0, 2_000_000)
                        .mapToObj(i -> "v" + i + " hub " + i)
                        .toList());
        assertThat(Cli.inHeap("48m", "motifs", edges, "--size", 2, "--window", 3)
                        .result())
                .contains("\"ab cb\",\"count\":3999997");
    }

    @Test
    void soItDoesForCyclesRingsAndFourEdges() throws Exception {
        int rings = 250_000;
        Path edges = Files.write(
                folder.resolve("rings"),
                IntStream.range(0, 4 * rings)
                        .mapToObj(i -> "v" + i + " v" + (i / 4 * 4 + (i + 1) % 4) + " " + i)
                        .toList());
        for (String shape : List.of(
                "(a)-[p]->{2,}(a)", "(a)-[w]->()-[x]->()-[y]->()-[z]->(a) WHERE w BEFORE x BEFORE y BEFORE z")) {
            assertThat(Cli.inHeap("48m", "count", "-e", "MATCH " + shape + " WITHIN 9", edges)
                            .result())
                    .isEqualTo("" + rings);
        }
        assertThat(Cli.inHeap("48m", "motifs", edges, "--size", 4, "--max-vertices", 4, "--window", 9)
                        .result())
                .contains("\"ab bc cd da\",\"count\":" + rings);
    }

    @Test
    void aUsersOwnTallyIsNoResultToOverwrite() throws IOException {
        for (String own : List.of(
                "from,to,count\na,b,3\n",
                "product,count\n",
                "{\"src\":\"a\",\"dst\":\"b\",\"time\":1,\"count\":3}\n")) {
            run("count", "-e", AnalystRules.RELAY, "--by", "b", "-o", Files.writeString(folder.resolve("own.csv"), own))
                    .assertRefused("would overwrite");
        }
    }
}
