package org.chronomatch.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** The rows of {@code bench/cases.tsv}: whole processes, ours on one thread beside the authors'. */
final class CasesSuite {
    private static final double CAP = 90;
    private static final int PREFIX_EDGES = 40_000;

    /** A row of the table. */
    record Case(
            Path query,
            Path stream,
            String window,
            String windowSize,
            String option,
            String count,
            boolean speed,
            boolean authorsFinish) {
        String name() {
            return requireNonNull(query.getParent()).getFileName() + " " + query.getFileName();
        }

        Measured count(Path edges, Object... options) throws IOException {
            return Measured.ours(
                    CAP,
                    Stream.concat(Stream.of("count", query, edges, "--window", window, option), Stream.of(options))
                            .toArray());
        }
    }

    private CasesSuite() {}

    static List<Case> read(Bench bench) throws IOException {
        Path folder = bench.shared.resolve("bench");
        return Files.readAllLines(folder.resolve("cases.tsv")).stream()
                .skip(1)
                .map(line -> line.split("\t", -1))
                .map(row -> new Case(
                        folder.resolve("queries").resolve(row[0]).resolve(row[1]),
                        folder.resolve(row[0] + ".graph.gz"),
                        row[2],
                        row[3],
                        row[4],
                        row[5],
                        row[6].equals("yes"),
                        row[7].matches("[0-9.]+")))
                .toList();
    }

    static void run(Bench bench) throws IOException {
        if (!bench.has("bench/cases.tsv")) {
            return;
        }
        List<Case> cases = bench.quick ? read(bench).subList(0, 3) : read(bench);
        Map<Path, Path> plain = new HashMap<>();
        Markdown table = new Markdown(
                "Seconds and peak megabytes.",
                "case",
                "matches",
                "count",
                "MB",
                "one by one",
                "authors",
                "MB",
                "ratio");
        double[] finished = new double[2];
        double[] speed = new double[3];
        for (Case row : cases) {
            if (!plain.containsKey(row.stream())) {
                plain.put(row.stream(), bench.unpacked(row.stream()));
            }
            Path edges = requireNonNull(plain.get(row.stream()));
            Measured ours = row.count(edges, "--threads", 1);
            ours.expect(row.count().equals("?") ? ours.count() : row.count(), row.name());
            Measured listed = row.speed()
                    ? row.count(edges, "--threads", 1, "--one-by-one").expect(row.count(), row.name())
                    : null;
            Measured theirs = bench.authors != null && row.authorsFinish()
                    ? Measured.of(CAP, bench.authors, edges, row.query(), row.windowSize())
                    : null;
            table.row(
                    row.name(),
                    ours.count(),
                    ours.time(),
                    ours.megabytes(),
                    listed == null ? "" : listed.time(),
                    theirs == null ? "" : theirs.time(),
                    theirs == null ? "" : theirs.megabytes(),
                    theirs == null ? "" : theirs.seconds() / ours.seconds());
            if (theirs != null) {
                finished[0] += ours.seconds();
                finished[1] += theirs.seconds();
            }
            if (listed != null) {
                speed[0] += ours.seconds();
                speed[1] += listed.seconds();
                speed[2] += theirs == null ? Double.NaN : theirs.seconds();
            }
        }
        Markdown sums = new Markdown("Sums.", "rows", "ours", "authors", "ratio");
        sums.row("all that the authors' program finishes", finished[0], finished[1], finished[1] / finished[0]);
        sums.row("speed rows, count", speed[0], speed[2], speed[2] / speed[0]);
        sums.row("speed rows, one by one", speed[1], speed[2], speed[2] / speed[1]);
        confirmUnknown(bench, cases, plain);
        compareThreads(cases, plain);
    }

    /** Where no count is known, the plain search has to agree on as much of the stream as it can finish. */
    private static void confirmUnknown(Bench bench, List<Case> cases, Map<Path, Path> plain) throws IOException {
        Markdown table = new Markdown(
                "Unknown counts, checked on a prefix.", "case", "edges", "matches", "count", "plain search");
        for (Case row : cases.stream().filter(row -> row.count().equals("?")).toList()) {
            List<String> lines = Files.readAllLines(requireNonNull(plain.get(row.stream())));
            int head =
                    (int) lines.stream().filter(line -> !line.startsWith("e")).count();
            Path prefix = bench.out.resolve("prefix.graph");
            int edges = PREFIX_EDGES;
            // The longest prefix, of those tried, with few enough matches to list.
            for (; ; edges = edges * 3 / 4) {
                Files.write(prefix, lines.subList(0, head + edges));
                if (row.count(prefix).count().length() <= 9) {
                    break;
                }
            }
            Measured ours = row.count(prefix);
            table.row(
                    row.name(),
                    edges,
                    ours.count(),
                    ours.time(),
                    row.count(prefix, "--one-by-one", "--no-filter", "--no-pruning")
                            .expect(ours.count(), row.name())
                            .time());
        }
    }

    private static void compareThreads(List<Case> cases, Map<Path, Path> plain) throws IOException {
        Markdown table = new Markdown("One by one, on one and two threads.", "case", "one", "two", "ratio");
        for (Case row : cases.stream()
                .filter(row -> row.name().equals("email 7_1_0.25"))
                .toList()) {
            Path edges = requireNonNull(plain.get(row.stream()));
            Measured one = row.count(edges, "--one-by-one", "--threads", 1).expect(row.count(), row.name());
            Measured two = row.count(edges, "--one-by-one", "--threads", 2).expect(row.count(), row.name());
            table.row(row.name(), one.time(), two.time(), one.seconds() / two.seconds());
        }
    }
}
