package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.chronomatch.text.Texts;

/** Rules with sums, absences, paths and watch lists, each beside SQL written for it in DuckDB, and at ten times the edges. */
final class LanguageSuite {
    private static final double CAP = 60;
    private static final List<String> RULES = List.of(
            "sum-in", "in-and-out", "distinct-ports", "first-payee", "unrefunded", "shrinking-path", "watch-list");

    private final Bench bench;
    private final Path watched;

    private LanguageSuite(Bench bench) throws IOException {
        this.bench = bench;
        // One account in fifty is on the list, among a million that are not in the stream.
        watched = Files.write(
                bench.out.resolve("watched.txt"),
                IntStream.range(0, Payments.usualEdges(bench))
                        .mapToObj(i -> "u" + 50 * i)
                        .toList());
    }

    static void run(Bench bench) throws IOException {
        if (Payments.areThere(bench)) {
            new LanguageSuite(bench).run();
        }
    }

    private void run() throws IOException {
        int edges = Payments.usualEdges(bench);
        Markdown table = new Markdown(
                "Seconds and peak megabytes. A ratio above 1 is in our favour. The last two columns go from "
                        + Texts.counted(edges * 3 / 10, "edge", "edges") + " to ten times as many.",
                "rule",
                "stream",
                "count",
                "ours",
                "MB",
                "DuckDB",
                "MB",
                "ratio",
                "answer grows",
                "time grows");
        for (String kind : Payments.WITH_HUBS) {
            Path stream = Payments.stream(bench, kind, edges);
            for (String rule : RULES) {
                Turns turns = Turns.take(bench, () -> ours(rule, stream), () -> duckDb(rule, stream));
                Measured ours = turns.first();
                Measured theirs = turns.second().expect(ours.count(), rule + " on " + kind);
                Measured small = ours(rule, Payments.stream(bench, kind, edges * 3 / 10));
                Measured large = ours(rule, Payments.stream(bench, kind, edges * 3));
                table.row(
                        rule,
                        kind,
                        ours.count(),
                        ours.time(),
                        ours.megabytes(),
                        theirs.time(),
                        theirs.megabytes(),
                        turns.ratio(),
                        Double.parseDouble(large.count()) / Double.parseDouble(small.count()),
                        large.seconds() / small.seconds());
            }
        }
    }

    private static Path file(String rule, String extension) {
        return Bench.root().resolve("bench/rules/" + rule + "." + extension);
    }

    private Measured ours(String rule, Path stream) throws IOException {
        String parameter = rule.equals("watch-list") ? "--param=watched=@" + watched : "";
        return Measured.ours(CAP, "count", file(rule, "pattern"), stream, parameter);
    }

    private Measured duckDb(String rule, Path stream) throws IOException {
        String sql = Files.readString(file(rule, "sql")).replace("$watched", DuckDbSuite.quoted(watched));
        return Measured.java(CAP, DuckDbSuite.class, Payments.loadingSql(stream), sql);
    }
}
