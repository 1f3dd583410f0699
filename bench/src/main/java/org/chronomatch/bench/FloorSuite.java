package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The further rules of the shared benchmark, each beside the least that this JVM takes for any rule on the same stream. */
final class FloorSuite {
    private static final double CAP = 30;
    private static final int RUNS_OF_FLOOR = 5;
    private static final int EDGES_OF_KNOWN_COUNTS = 20_000;

    private FloorSuite() {}

    static void run(Bench bench) throws IOException {
        if (!bench.has("rules-bench/more/counts.tsv")) {
            return;
        }
        Path folder = bench.shared.resolve("rules-bench");
        Path tools = Path.of(System.getProperty("java.home"), "bin");
        Programs.run(
                bench.out.resolve("javac.log"), tools.resolve("javac"), "-d", bench.out, folder.resolve("Floor.java"));
        List<String[]> rows = Files.readAllLines(folder.resolve("more/counts.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .toList();
        Markdown table = new Markdown(
                "Seconds and peak megabytes.", "rule", "stream", "count", "ours", "MB", "floor", "times the floor");
        for (String kind : Payments.WITH_HUBS) {
            Path stream = Payments.stream(bench, kind, Payments.usualEdges(bench));
            double floor = CAP;
            for (int run = 0; run < RUNS_OF_FLOOR; run++) {
                floor = Math.min(
                        floor,
                        Measured.of(CAP, tools.resolve("java"), "-cp", bench.out, "Floor", stream)
                                .seconds());
            }
            for (String[] row : rows) {
                Path rule = folder.resolve("more/" + row[0] + ".pattern");
                if (bench.seed == 1) {
                    Measured.ours(CAP, "count", rule, Payments.stream(bench, kind, EDGES_OF_KNOWN_COUNTS))
                            .expect(row[1 + Payments.WITH_HUBS.indexOf(kind)], rule);
                }
                Measured ours = Measured.ours(CAP, "count", rule, stream);
                table.row(row[0], kind, ours.count(), ours.time(), ours.megabytes(), floor, ours.seconds() / floor);
            }
        }
    }
}
