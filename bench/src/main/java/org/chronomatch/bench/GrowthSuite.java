package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import org.chronomatch.text.Texts;

/** What ten times the edges in the same span cost. The window, and the degree of each hub, grow tenfold with them. */
final class GrowthSuite {
    private static final double CAP = 120;

    private GrowthSuite() {}

    static void run(Bench bench) throws IOException {
        if (!Payments.areThere(bench)) {
            return;
        }
        int edges = Payments.usualEdges(bench) * 3 / 10;
        Markdown table = new Markdown(
                "From " + Texts.counted(edges, "edge", "edges")
                        + " to ten times as many: seconds, peak megabytes, and by how many times each grows.",
                "rule",
                "stream",
                "answer grows",
                "small",
                "large",
                "time grows",
                "MB",
                "MB",
                "memory grows");
        for (String kind : Payments.WITH_HUBS) {
            Path few = Payments.stream(bench, kind, edges);
            Path many = Payments.stream(bench, kind, 10 * edges);
            for (String rule : Payments.RULES) {
                Path pattern = Payments.file(bench, rule, "pattern");
                Measured small = Measured.ours(CAP, "count", pattern, few);
                Measured large = Measured.ours(CAP, "count", pattern, many);
                table.row(
                        rule,
                        kind,
                        Double.parseDouble(large.count()) / Double.parseDouble(small.count()),
                        small.time(),
                        large.time(),
                        large.seconds() / small.seconds(),
                        small.megabytes(),
                        large.megabytes(),
                        (double) large.megabytes() / small.megabytes());
            }
        }
    }
}
