package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.chronomatch.testkit.AnalystRules;
import org.chronomatch.testkit.Checkout;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The rules that ship, and the command that tests a rule. */
class RulePackTest {
    private static final Path PACK = Checkout.ROOT.resolve("rules");

    @TempDir
    Path folder;

    @Test
    void eachRuleHasExamplesOfBothKindsAndPassesThem() throws IOException {
        Cli run = Cli.run("test", PACK);
        assertThat(run.result()).endsWith("passed, 0 failed");
        assertThat(run.err()).isEmpty();
        try (Stream<Path> files = Files.walk(PACK)) {
            for (Path file :
                    files.filter(path -> path.toString().endsWith(".examples")).toList()) {
                assertThat(Example.allIn(file))
                        .as(file.toString())
                        .extracting(Example::mustAlert)
                        .contains(true, false);
            }
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"argus-normal.binetflow", "zeek-conn.log", "zeek-conn.json"})
    void theNetworkRulesRaiseNothingOnOrdinaryTraffic(String file) {
        assertThat(Cli.run("count", PACK.resolve("flows"), PACK.resolve("network"), Checkout.shared("data/" + file))
                        .result())
                .isEqualTo("0");
    }

    private Cli test(String rule, String examples) throws IOException {
        Files.writeString(folder.resolve("own.examples"), examples);
        return Cli.run("test", Files.writeString(folder.resolve("own.pattern"), rule));
    }

    @Test
    void aMismatchIsShownWithItsLine() throws IOException {
        Cli run = test(AnalystRules.RELAY.replaceFirst("WITHIN.*", "WITHIN 10"), """
                src,dst,time
                # must alert: in turn
                a,b,1
                b,c,2
                # must not alert: the same
                a,b,1
                b,c,2
                # must alert: for another
                # for: b=x
                a,b,1
                b,c,2
                # must alert: too slow
                a,b,1
                b,c,20
                """);
        assertThat(run.status()).isEqualTo(1);
        assertThat(run.out())
                .contains(
                        "line 5: must not alert: the same",
                        "a=a b=b c=c",
                        "line 8",
                        "no alert was for {b=x}",
                        "line 12",
                        "likely cause",
                        "1 example passed, 3 failed");
    }

    @Test
    void anExampleThatShowsNothingDoesNotPass() throws IOException {
        test(AnalystRules.RELAY, "# must not alert: empty\n").assertRefused("line 1", "no edge");
        test(AnalystRules.RELAY, "# must not alert\na b 1\n# must never alert\nb c soon")
                .assertRefused("line 3", "no heading");
        test(AnalystRules.RELAY, "# must not alert\na b 1\nb c soon").assertRefused("own.examples, line 3");
        test(AnalystRules.RELAY, "# must not alert\n# with: -o out.csv\na b 1").assertRefused("-o");
        String unanswered = "MATCH (a)-[x]->(b) WHERE NOT EXISTS { (b)-->(a) } WITHIN 10";
        assertThat(test(unanswered, "# must not alert\na b 1").out()).contains("undecided");
        assertThat(test(unanswered, "# must alert\n# with: --until 20\na b 1").result())
                .startsWith("1 example passed");
    }
}
