package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;

/** Each rule of the shared rules benchmark beside its peer, which is SQL in DuckDB or C++ written for that kind of rule. */
final class RulesSuite {
    private static final double CAP = 20;

    private RulesSuite() {}

    static void run(Bench bench) throws IOException {
        if (!Payments.areThere(bench)) {
            return;
        }
        Path byHand = bench.out.resolve("by_hand");
        Programs.run(
                bench.out.resolve("g++.log"),
                "g++",
                "-O2",
                "-o",
                byHand,
                bench.shared.resolve("rules-bench/by_hand.cpp"));
        Markdown table = new Markdown(
                "Seconds and peak megabytes. A ratio above 1 is in our favour.",
                "rule",
                "stream",
                "count",
                "ours",
                "MB",
                "peer",
                "seconds",
                "MB",
                "ratio");
        DoubleSummaryStatistics logs = new DoubleSummaryStatistics();
        for (String kind : List.of("bank", "exchange", "forum")) {
            Path stream = Payments.stream(bench, kind, Payments.usualEdges(bench));
            for (String rule : Payments.RULES) {
                boolean inSql = Files.exists(Payments.file(bench, rule, "sql"));
                Turns turns = Turns.take(
                        bench,
                        () -> Measured.ours(CAP, "count", Payments.file(bench, rule, "pattern"), stream),
                        () -> inSql ? duckDb(bench, rule, stream) : byHand(bench, byHand, rule, stream));
                Measured ours = turns.first();
                Measured peer = turns.second().expect(ours.count(), rule + " on " + kind);
                table.row(
                        rule,
                        kind,
                        ours.count(),
                        ours.time(),
                        ours.megabytes(),
                        inSql ? "DuckDB" : "C++",
                        peer.time(),
                        peer.megabytes(),
                        turns.ratio());
                if (Payments.WITH_HUBS.contains(kind)) {
                    logs.accept(Math.log(turns.ratio()));
                }
            }
        }
        new Markdown("The ratios on bank and exchange.", "least", "geometric mean")
                .row(Math.exp(logs.getMin()), Math.exp(logs.getAverage()));
    }

    private static Measured duckDb(Bench bench, String rule, Path stream) throws IOException {

        return Measured.java(
                CAP,
                DuckDbSuite.class,
                Payments.loadingSql(stream),
                Files.readString(Payments.file(bench, rule, "sql")));
    }

    private static Measured byHand(Bench bench, Path program, String rule, Path stream) throws IOException {
        String[] arguments =
                Files.readString(Payments.file(bench, rule, "args")).strip().split(" ", -1);
        return Measured.of(
                CAP,
                Stream.concat(Stream.of(program, stream), Stream.of(arguments)).toArray());
    }
}
