package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.chronomatch.server.Served;
import org.chronomatch.testkit.AnalystRules;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the command line adds to the language: parameters, the end of the clock, values in each format, and plain logs. */
class LanguageTest {
    private static final String PAYMENTS = "src,dst,time,amount\na,b,1,5\nb,a,2,7\nc,d,20,9\n";
    private static final String UNREFUNDED =
            "MATCH (a)-[x]->(b) WHERE NOT EXISTS { (b)-[r]->(a) WHERE x BEFORE r } WITHIN 10";
    private static final String LOGONS = """
            {"ts":1,"user":{"name":"Ann"},"host":"h1","action":"logon"}
            {"ts":2,"action":"boot"}
            {"ts":3,"user":{"name":"ANN"},"host":"h2","action":"logon"}
            """;
    private static final String ROAMING = "EDGE logon FROM lower(user.name) TO host WHERE action = 'logon'"
            + " MATCH (h)<-[x]-(u)-[y]->(g) WHERE x BEFORE y WITHIN 10";

    @TempDir
    Path folder;

    private static Cli run(String command, String rule, Object... options) {
        return Cli.piped(Cli.text(PAYMENTS), command, "-e", rule, "-", List.of(options));
    }

    @Test
    void whatTheClockHasNotDecidedIsNoMatchUntilItIsTold() {
        Cli open = run("count", UNREFUNDED);

        assertThat(open.result()).isEqualTo("1");
        assertThat(open.err()).contains("1 match is undecided", "--until");
        assertThat(run("count", UNREFUNDED, "--until", 29).result()).isEqualTo("1");
        assertThat(run("count", UNREFUNDED, "--until", 30).result()).isEqualTo("2");
        run("count", UNREFUNDED, "--until", "soon").assertRefused("--until");
    }

    @Test
    void aParameterIsGivenOrHasADefaultOrIsRefused() {
        String rule = "PARAM least = 6 MATCH (a)-[x]->(b) WHERE x.amount >= $least WITHIN $window";

        assertThat(run("count", rule, "--param", "window=1h").result()).isEqualTo("2");
        assertThat(run("count", rule, "--param", "window=5", "--param", "least=8")
                        .result())
                .isEqualTo("1");
        run("count", rule).assertRefused("$window has no value");
        run("count", rule, "--param", "window=5", "--param", "laest=8").assertRefused("$laest");
        run("count", rule, "--param", "window").assertRefused("NAME=VALUE");
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16", "x-UTF-16LE-BOM"})
    void aWatchListIsReadAsAnyEditorSavesIt(String encoding) throws IOException {
        String rule = "MATCH (a)-[x]->(b) WHERE a.id IN $watched WITHIN 5";
        Path list = Files.writeString(folder.resolve("list"), "a\r\n\r\n \"c\" \r\n", Charset.forName(encoding));

        assertThat(run("count", rule, "--param", "watched=@" + list).result()).isEqualTo("2");
        assertThat(run("count", rule, "--param", "watched=@" + list).err())
                .contains("$watched: 2 values, of which the first is 'a'");
        assertThat(run("count", rule, "--param", "watched=" + list).err()).contains("watched=@");
        run("count", rule, "--param", "watched=@" + list + "s").assertRefused("no such file");
    }

    @Test
    void returnedValuesShowInEachFormatAndStayText() {
        String rule = "MATCH (a)-[x]->(b) WHERE x.amount = 9 WITHIN 5 RETURN x.amount / 2 AS half, '=' || a.id AS sign";

        assertThat(run("match", rule).result()).contains("\"values\":{\"half\":4.5,\"sign\":\"=c\"}");
        assertThat(run("match", rule, "--format", "csv").result()).contains("half,sign", "4.5,'=c");
        assertThat(run("match", rule, "--format", "table").result()).contains("half=4.5");
    }

    @Test
    void aLogNeedsNoEndsWhereEveryRuleDeclaresItsEdges() throws IOException {
        Path rules = AnalystRules.write(Map.of("roaming", ROAMING), folder);

        assertThat(Cli.piped(Cli.text(LOGONS), "match", rules, "-").result())
                .contains("\"vertices\":{\"h\":\"h1\",\"u\":\"ann\",\"g\":\"h2\"}");
        Cli.piped(Cli.text(LOGONS), "count", "-e", AnalystRules.RELAY, "-").assertRefused("--source");
        try (Served service = Served.inProcess(folder)) {
            service.ok("POST", "/edges", LOGONS);
            assertThat(service.events()).singleElement().asString().contains("\"u\":\"ann\"");
        }
    }
}
