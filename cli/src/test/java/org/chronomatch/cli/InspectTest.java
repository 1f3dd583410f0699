package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What is said of a file before any rule is written, and after one has found nothing. */
class InspectTest {
    @TempDir
    Path folder;

    private Path file(String lines) throws IOException {
        return Files.writeString(folder.resolve("input"), lines.replace('|', '\n'));
    }

    @Test
    void itShowsHowAFileIsUnderstoodAndWhatSettlesEachDoubt() throws IOException {
        String text = Cli.run(
                        "inspect",
                        file(
                                "from;to;time;type;kind;sum;share;due|hub;\u001b[2J;86400;a;b;1.200;5%;03/04/2026|c;hub;0;a;b;7;;|c;d;soon;a;b;7;;|hub;d;259200;a;b;pending;;"))
                .result();
        assertThat(text)
                .contains(
                        "CSV split by ';'",
                        "3 records on 4 vertices, and 1 bad one",
                        "from 0 to 259200 (3 days), with 1 record out of order",
                        "line 4",
                        "--label",
                        "--decimal",
                        "--type share=number",
                        "--time-format dmy",
                        "'pending'",
                        "\\u001b[2J")
                .containsPattern("from +source +text +0 +hub")
                .containsPattern("sum +property +number")
                .containsPattern("hub +2 +1");
    }

    @Test
    void itShowsWhatItCanOfAFileThatARunWouldRefuse() throws IOException {
        assertThat(Cli.run("inspect", file("time,user,host|1,ann,db")).result()).contains("user", "--source");
        Cli stopped = Cli.run("inspect", file("src,dst,time|a,b,1|b,\"c,2"));
        stopped.assertRefused("line 3");
        assertThat(stopped.out()).contains("1 record on 2 vertices");
    }

    @ParameterizedTest
    @CsvSource(delimiter = '§', quoteCharacter = '~', textBlock = """
   y.amount > 900 WITHIN 10 § 1,2 § no edge fits (b)-[y]->(c) with 900 < y.amount
   x:Wire WITHIN 10 § 1,2 § the input has 'wire', and the rule 'Wire'
   y.state IN ['Denied', 'x'] WITHIN 10 § 1,2 § for y.state the input has 'denied'
   a.id = 'Alice' WITHIN 10 § 1,2 § the input has 'alice'
   x BEFORE y WITHIN 1 hour § 2026-03-01,2026-03-02 § at least 86400 seconds apart
   x BEFORE y WITHIN 10 § 1774429200000,1774429200500 § at least 500 milliseconds apart
   x BEFORE y WITHIN 10 § 5,5 § all times are equal, and BEFORE is strict; --ties arrival
   y BEFORE x WITHIN 10 § 1,2 §
   """)
    void aRuleThatFindsNothingIsGivenTheLikelyCause(String rest, String times, String cause) throws IOException {
        Path input = file("src,dst,time,type,amount,state|alice,bob,%s,wire,5,denied|bob,carol,%s,wire,5,denied"
                .formatted((Object[]) times.split(",", -1)));
        String summary = Cli.run("count", "-e", "MATCH (a)-[x]->(b)-[y]->(c) WHERE " + rest, input)
                .err();
        if (cause == null) {
            assertThat(summary).doesNotContain("likely");
        } else {
            assertThat(summary).contains("likely cause: ", cause);
        }
    }

    @Test
    void eachOfSeveralRulesHasItsOwnCauseOnFlinkToo() throws IOException {
        Path large =
                Files.writeString(folder.resolve("large.pattern"), "MATCH (a)-[x]->(b) WHERE x.amount > 900 WITHIN 5");
        Path any = Files.writeString(folder.resolve("any.pattern"), "MATCH (a)-[x]->(b) WITHIN 5");
        Path input = file("src,dst,time,amount|a,b,1,5");
        for (String command : List.of("match", "flink")) {
            assertThat(Cli.run(command, large, any, input).err())
                    .contains("  any: 1\n", "  large: 0; likely cause: no edge fits (a)-[x]->(b)");
        }
    }
}
