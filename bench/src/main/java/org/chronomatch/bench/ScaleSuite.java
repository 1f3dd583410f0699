package org.chronomatch.bench;

import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.IntFunction;
import org.chronomatch.generate.StreamGenerator;
import org.chronomatch.text.Texts;

/** Start-up, throughput, and how time and memory grow with the stream and with a hub. Whole processes, one thread. */
final class ScaleSuite {
    private static final double CAP = 120;
    private static final int STARTS = 5;
    private static final String RING = "MATCH (a)-[x]->(b)-[y]->(c)-[z]->(a) WHERE x BEFORE y BEFORE z WITHIN 10000";
    private static final String RELAY = "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN ";

    private ScaleSuite() {}

    /** The yardstick for start-up. */
    public static void main(String[] args) {}

    static void run(Bench bench) throws IOException {
        Markdown table = new Markdown("Seconds and peak megabytes.", "what", "seconds", "MB", "edges a second");
        Path examples = Bench.root().resolve("examples");
        double empty = 0;
        double example = 0;
        for (int i = 0; i < STARTS; i++) {
            empty += Measured.java(CAP, ScaleSuite.class).seconds() / STARTS;
            example += Measured.ours(
                                    CAP,
                                    "match",
                                    examples.resolve("figure2.query"),
                                    examples.resolve("figure2.graph.gz"),
                                    "--window",
                                    10)
                            .seconds()
                    / STARTS;
        }
        table.row("an empty Java program", empty, "", "");
        table.row("the paper's example", example, "", "");
        int million = bench.quick ? 20_000 : 1_000_000;
        for (int edges : List.of(2 * million, 20 * million)) {
            Path file = bench.synthetic(edges, StreamGenerator.Format.EDGES);
            row(table, "ordered triangle", edges, Measured.ours(CAP, "count", "-e", RING, file, "--threads", 1));
            row(table, "wc -w", edges, Measured.of(CAP, "wc", "-w", file));
        }
        for (int edges : List.of(million, 10 * million)) {
            Path file = write(bench, edges, i -> 2 * i + " " + (2 * i + 1));
            row(
                    table,
                    "ever-new vertices, 64 MB heap",
                    edges,
                    Measured.of(
                            CAP,
                            "env",
                            "JAVA_OPTS=-Xmx64m",
                            Bench.root().resolve("chronomatch"),
                            "count",
                            "-e",
                            RELAY + 10_000,
                            file,
                            "--threads",
                            1));
        }
        for (int neighbours : List.of(million / 10, million)) {
            Path file = write(bench, 3 * neighbours, i -> i % 2 == 0 ? i + 1 + " 0" : "0 " + (i + 1));
            row(
                    table,
                    "relay through a hub with " + neighbours + " live neighbours",
                    3 * neighbours,
                    Measured.ours(CAP, "count", "-e", RELAY + neighbours, file, "--threads", 1));
        }
    }

    private static Path write(Bench bench, int edges, IntFunction<String> ends) throws IOException {
        Path file = bench.out.resolve("scale.txt");
        try (Writer out = Files.newBufferedWriter(file)) {
            for (int i = 0; i < edges; i++) {
                out.write(ends.apply(i) + " " + i + "\n");
            }
        }
        return file;
    }

    private static void row(Markdown table, String what, int edges, Measured run) {
        table.row(
                what + ", " + Texts.counted(edges, "edge", "edges"),
                run.time(),
                run.megabytes(),
                edges / run.seconds());
    }
}
