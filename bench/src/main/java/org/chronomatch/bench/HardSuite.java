package org.chronomatch.bench;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import org.chronomatch.batch.AuthorsWindow;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.generate.QueryGenerator;
import org.chronomatch.pattern.Span;

/**
 * New queries of the paper's kind, on its streams with new labels, on which the authors' program needs 10 to 30 s. All are
 * whole processes on one thread.
 */
final class HardSuite {
    private static final double LEAST_SECONDS = 10;
    private static final double MOST_SECONDS = 30;
    private static final int VERTEX_LABELS = 5;
    private static final int QUERIES_PER_SHAPE = 12;

    /** The authors' program is tried only on queries with about as many matches as it can visit in that time. */
    private static final BigInteger FEWEST_MATCHES = BigInteger.valueOf(50_000_000);

    private static final BigInteger MOST_MATCHES = BigInteger.valueOf(1_500_000_000);

    private final Bench bench;
    private final Path authors;
    private final Markdown table =
            new Markdown("Seconds.", "query", "matches", "authors", "count", "ratio", "one by one", "ratio");
    private double theirSum;
    private double countSum;
    private double visitSum;

    private HardSuite(Bench bench, Path authors) {
        this.bench = bench;
        this.authors = authors;
    }

    static void run(Bench bench) throws IOException {
        if (bench.authors == null || bench.quick) {
            System.out.println(
                    "\nSkipped: it needs the authors' program, named with --authors, and has no quick form.");
        } else if (bench.has("bench/email.graph.gz")) {
            HardSuite suite = new HardSuite(bench, bench.authors);
            suite.compare("mathoverflow", 30_000);
            suite.compare("email", 10_000);
            new Markdown("Sums.", "authors", "count", "ratio", "one by one", "ratio")
                    .row(
                            suite.theirSum,
                            suite.countSum,
                            suite.theirSum / suite.countSum,
                            suite.visitSum,
                            suite.theirSum / suite.visitSum);
        }
    }

    private void compare(String name, int windowSize) throws IOException {
        Path folder = Files.createDirectories(bench.out.resolve("hard-" + name + "-" + bench.seed));
        Path stream = relabelled(
                bench.unpacked(bench.shared.resolve("bench/" + name + ".graph.gz")), folder.resolve("stream"));
        Span window = AuthorsWindow.of(InputFiles.of(stream), windowSize);
        int kept = 0;
        for (Iterator<Path> queries = queries(stream, folder).iterator(); queries.hasNext() && kept < bench.perCell; ) {
            Path query = queries.next();
            // So that another run need not try it again.
            Path passedOver = Path.of(query + ".passed-over");
            if (!Files.exists(passedOver) && compareIfHard(name, query, stream, window, windowSize)) {
                kept++;
            } else {
                Files.writeString(passedOver, "");
            }
        }
    }

    private boolean compareIfHard(String name, Path query, Path stream, Span window, int windowSize)
            throws IOException {
        Turns.Run count = () -> Measured.ours(MOST_SECONDS, "count", query, stream, "--window", window, "--threads", 1);
        Measured probe = count.once();
        BigInteger matches = new BigInteger(probe.count());
        if (probe.finished() && (matches.compareTo(FEWEST_MATCHES) < 0 || matches.compareTo(MOST_MATCHES) > 0)) {
            return false;
        }
        Measured theirs = Measured.of(MOST_SECONDS, authors, stream, query, windowSize);
        if (!theirs.finished() || theirs.seconds() < LEAST_SECONDS) {
            return false;
        }
        Measured counted = count.once();
        Measured visited = Measured.ours(
                        MOST_SECONDS, "count", query, stream, "--window", window, "--threads", 1, "--one-by-one")
                .expect(counted.count(), query);
        table.row(
                name + " " + query.getFileName(),
                counted.count(),
                theirs.time(),
                counted.time(),
                theirs.seconds() / counted.seconds(),
                visited.time(),
                theirs.seconds() / visited.seconds());
        theirSum += theirs.seconds();
        countSum += counted.seconds();
        visitSum += visited.seconds();
        return true;
    }

    private Path relabelled(Path graph, Path copy) throws IOException {
        SplittableRandom random = new SplittableRandom(bench.seed);
        List<String> lines = new ArrayList<>();
        for (String line : Files.readAllLines(graph)) {
            lines.add(
                    line.startsWith("v ")
                            ? line.substring(0, line.lastIndexOf(' ') + 1) + random.nextInt(VERTEX_LABELS)
                            : line);
        }
        return Files.write(copy, lines);
    }

    /** Queries of several sizes and densities, in a random order. */
    private List<Path> queries(Path stream, Path folder) throws IOException {
        List<Path> queries = new ArrayList<>();
        for (int size : List.of(7, 9, 11)) {
            for (double density : List.of(0.25, 0.5, 0.75)) {
                Programs.run(
                        folder.resolve("log"),
                        Bench.root().resolve("chronomatch"),
                        "generate",
                        "queries",
                        stream,
                        "--size",
                        size,
                        "--density",
                        density,
                        "--count",
                        QUERIES_PER_SHAPE,
                        "--seed",
                        bench.seed,
                        "--out",
                        folder);
                for (int i = 0; i < QUERIES_PER_SHAPE; i++) {
                    queries.add(folder.resolve(QueryGenerator.fileName(size, i, density)));
                }
            }
        }
        Collections.shuffle(queries, new Random(bench.seed));
        return queries;
    }
}
