package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each rule of the pack finds a planted case once, and nothing when one edge of it is changed a little. */
class RulePackTest {
    private static final Path PACK = Cli.ROOT.resolve("rules");

    /** Edges are "source target minute amount port bytes", with as many of the last three as matter. */
    private static final List<List<String>> CASES = List.of(
            List.of("money/round-trip", "a b 1;b c 2;c a 3", "b c 2", "b c 0"),
            List.of("money/layering-chain", "a b 1 100;b c 2 90;c d 3 80;d e 4 70", "d e 4 70", "d e 4 63"),
            List.of("money/fan-in", many(10, "s# hub #"), "s9 hub", "s8 hub"),
            List.of("money/fan-out", many(10, "hub r# #"), "hub r9 9", "hub r9 4320"),
            List.of("money/scatter-gather", many(3, "a m# 1#;m# z 2#"), "m2 z 22", "m2 z 11"),
            List.of("money/rapid-pass-through", "a b 1 5000;b c 60 4600", "b c 60", "b c 61"),
            List.of("network/ddos", many(5, "a z# 1;z# v 2"), "z4 v 2", "z4 v 1"),
            List.of("network/lateral-movement", "a b 1 0 22;b c 2 0 445;c d 3 0 3389", "0 445", "0 443"),
            List.of(
                    "network/scan-then-exploit",
                    "a v 1 0 21 0;a v 1 0 22 0;a v 2 0 80 40;a v 5 0 22 5000",
                    "0 22 5000",
                    "0 23 5000"),
            List.of(
                    "network/stepping-stone-exfiltration",
                    "203.0.113.9 10.0.0.2 1;10.0.0.2 10.0.0.3 2 0 22;10.0.0.3 198.51.100.7 3 0 443 50000000",
                    "198.51.100.7",
                    "10.0.0.4"));

    @TempDir
    Path folder;

    private static String many(int count, String template) {
        return IntStream.range(0, count)
                .mapToObj(i -> template.replace("#", "" + i))
                .collect(Collectors.joining(";"));
    }

    private String count(String rule, String edges) throws IOException {
        StringBuilder csv = new StringBuilder("src,dst,time,amount,port,bytes\n");
        for (String edge : edges.split(";", -1)) {
            String[] cells = Arrays.copyOf((edge + " 0 0 0").split(" ", -1), 6);
            cells[2] = Instant.ofEpochSecond(60 * Long.parseLong(cells[2])).toString();
            csv.append(String.join(",", cells)).append('\n');
        }
        return Cli.run("count", PACK.resolve(rule + ".pattern"), Files.writeString(folder.resolve("edges"), csv))
                .result();
    }

    @Test
    void eachRuleFindsItsCaseAndNotItsNearMiss() throws IOException {
        for (List<String> known : CASES) {
            assertThat(count(known.get(0), known.get(1))).as(known.get(0)).isEqualTo("1");
            assertThat(count(known.get(0), known.get(1).replace(known.get(2), known.get(3))))
                    .as("near " + known.get(0))
                    .isEqualTo("0");
            assertThat(Files.readString(PACK.resolve(known.get(0) + ".pattern")))
                    .startsWith("// ");
        }
        try (Stream<Path> files = Files.walk(PACK)) {
            assertThat(files.filter(Files::isRegularFile)).hasSameSizeAs(CASES);
        }
    }
}
