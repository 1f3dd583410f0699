package org.chronomatch.bench;

import java.io.BufferedReader;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.TreeMap;

/** Hundreds of rules that each want their own kind of event, beside one of them. */
final class ManyRulesSuite {
    private static final double CAP = 120;
    private static final int KINDS = 400;

    /** The same rule for a kind that is a label, and for one that is any other column. */
    private static final Map<String, String> RULES = new TreeMap<>(
            Map.of(
                    "label",
                            "MATCH (a)-[x:%1$s]->(b)-[y:%1$s]->(c) WHERE x BEFORE y AND y.amount < x.amount WITHIN 1 hour",
                    "event",
                            "MATCH (a)-[x]->(b)-[y]->(c) WHERE x.event = '%1$s' AND y.event = '%1$s' AND x BEFORE y AND y.amount < x.amount WITHIN 1 hour"));

    private ManyRulesSuite() {}

    static void run(Bench bench) throws IOException {
        if (!Payments.areThere(bench)) {
            return;
        }
        Markdown table =
                new Markdown("Seconds.", "command", "kind is in the column", "one rule", KINDS + " rules", "ratio");
        for (Map.Entry<String, String> rule : RULES.entrySet()) {
            Path stream = withKinds(bench, rule.getKey());
            Path folder = Files.createDirectories(bench.out.resolve("rules-by-" + rule.getKey()));
            for (int kind = 0; kind < KINDS; kind++) {
                Files.writeString(
                        folder.resolve("k" + kind + ".pattern"), rule.getValue().formatted("k" + kind));
            }
            for (String command : List.of("count", "match")) {
                Turns turns = Turns.take(
                        bench,
                        () -> Measured.ours(CAP, command, folder.resolve("k0.pattern"), stream),
                        () -> Measured.ours(CAP, command, folder, stream));
                table.row(
                        command,
                        rule.getKey(),
                        turns.first().time(),
                        turns.second().time(),
                        turns.ratio());
            }
        }
    }

    /** The stream bank, with one more column that gives each edge a random kind. */
    private static Path withKinds(Bench bench, String column) throws IOException {
        SplittableRandom random = new SplittableRandom(bench.seed);
        Path file = bench.out.resolve("kinds.csv");
        try (BufferedReader in = Files.newBufferedReader(Payments.stream(bench, "bank", Payments.usualEdges(bench)));
                BufferedWriter out = Files.newBufferedWriter(file)) {
            out.write(in.readLine() + "," + column + "\n");
            for (String line; (line = in.readLine()) != null; ) {
                out.write(line + ",k" + random.nextInt(KINDS) + "\n");
            }
        }
        return file;
    }
}
