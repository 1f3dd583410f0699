package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** Rules beside the least that this JVM takes for any rule on the same stream. */
final class FloorSuite {
    private static final double CAP = 30;
    private static final int RUNS_OF_FLOOR = 5;
    private static final int EDGES_OF_KNOWN_COUNTS = 20_000;

    private FloorSuite() {}

    /** The costs of reading and of writing: the floor's own rule in each format, and a rule that every edge matches. */
    static void runBasics(Bench bench) throws IOException {
        if (!Payments.areThere(bench)) {
            return;
        }
        Path stream = Payments.stream(bench, "bank", Payments.usualEdges(bench));
        Path rule = Payments.file(bench, "same-ref", "pattern");
        Path json = asJsonLines(stream, bench.out.resolve("bank.jsonl"));
        Path alerts = bench.out.resolve("alerts.jsonl");
        Map<String, Turns.Run> jobs = new LinkedHashMap<>();
        jobs.put("same-ref", () -> Measured.ours(CAP, "count", rule, stream));
        jobs.put("same-ref, from JSON Lines", () -> Measured.ours(CAP, "count", rule, json));
        jobs.put("an alert for each payment, to a file", () -> {
            Files.deleteIfExists(alerts);
            return Measured.ours(
                    CAP, "match", "-e", "MATCH (a)-[x]->(b) WHERE x.amount > 0 WITHIN 1 day", stream, "-o", alerts);
        });
        Markdown table = new Markdown("Seconds and peak megabytes.", "job", "ours", "MB", "floor", "times the floor");
        for (Map.Entry<String, Turns.Run> job : jobs.entrySet()) {
            double floor = floor(bench, stream);
            Measured ours = Turns.bestOf(bench, job.getValue());
            table.row(job.getKey(), ours.time(), ours.megabytes(), floor, ours.seconds() / floor);
        }
    }

    private static Path asJsonLines(Path payments, Path file) throws IOException {
        String record = "{\"source\":\"%s\",\"target\":\"%s\",\"time\":%s,\"amount\":%s,\"ref\":\"%s\"}";
        try (Stream<String> lines = Files.lines(payments)) {
            return Files.write(
                    file,
                    lines.skip(1)
                            .map(line -> record.formatted((Object[]) line.split(",", -1)))
                            .toList());
        }
    }

    /** The best of several runs, in seconds. */
    static double floor(Bench bench, Path stream) throws IOException {
        Path tools = Path.of(System.getProperty("java.home"), "bin");
        Programs.run(
                bench.out.resolve("javac.log"),
                tools.resolve("javac"),
                "-d",
                bench.out,
                bench.shared.resolve("rules-bench/Floor.java"));
        double best = CAP;
        for (int run = 0; run < RUNS_OF_FLOOR; run++) {
            best = Math.min(
                    best,
                    Measured.of(CAP, tools.resolve("java"), "-XX:+UseSerialGC", "-cp", bench.out, "Floor", stream)
                            .seconds());
        }
        return best;
    }

    /** The further rules of the shared benchmark. */
    static void run(Bench bench) throws IOException {
        if (!bench.has("rules-bench/more/counts.tsv")) {
            return;
        }
        Path folder = bench.shared.resolve("rules-bench");
        List<String[]> rows = Files.readAllLines(folder.resolve("more/counts.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .toList();
        Markdown table = new Markdown(
                "Seconds and peak megabytes.", "rule", "stream", "count", "ours", "MB", "floor", "times the floor");
        for (String kind : Payments.WITH_HUBS) {
            Path stream = Payments.stream(bench, kind, Payments.usualEdges(bench));
            double floor = floor(bench, stream);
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
