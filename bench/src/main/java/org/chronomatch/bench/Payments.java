package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** The streams and rules of the shared rules benchmark: simulated payments with hubs, and rules as analysts write them. */
final class Payments {
    static final List<String> RULES = List.of(
            "same-ref",
            "same-amount",
            "small-fee",
            "ref-chain",
            "shrinking-ring",
            "fan-in",
            "pass-through",
            "layering",
            "scatter-gather");

    /** The streams that have hubs. */
    static final List<String> WITH_HUBS = List.of("bank", "exchange");

    private static final String GENERATOR = "rules-bench/make_stream.py";

    private Payments() {}

    static boolean areThere(Bench bench) {
        return bench.has(GENERATOR);
    }

    /** The number of edges that the targets are set for, or far fewer in a quick run. */
    static int usualEdges(Bench bench) {
        return bench.quick ? 20_000 : 1_000_000;
    }

    /** One of a rule's files: its pattern, or what its peer takes. */
    static Path file(Bench bench, String rule, String extension) {
        return bench.shared.resolve("rules-bench/rules/" + rule + "." + extension);
    }

    /** A stream as CSV, written unless an earlier run left it. */
    static Path stream(Bench bench, String kind, int edges) throws IOException {
        Path file = bench.out.resolve(kind + "-" + edges + "-" + bench.seed + ".csv");
        if (!Files.exists(file)) {
            Path partial = bench.out.resolve("partial");
            Programs.run(partial, "python3", bench.shared.resolve(GENERATOR), kind, edges, bench.seed);
            Files.move(partial, file);
        }
        return file;
    }

    /** The statement with which DuckDB reads a stream into the table {@code e}. */
    static String loadingSql(Path stream) {
        return "CREATE TABLE e AS FROM read_csv(" + DuckDbSuite.quoted(stream) + ", types = {amount: 'DECIMAL(14,2)'})";
    }
}
