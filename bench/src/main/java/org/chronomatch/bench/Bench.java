package org.chronomatch.bench;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import org.chronomatch.generate.StreamGenerator;
import org.chronomatch.generate.StreamShape;
import org.chronomatch.io.bytes.Source;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** The options of a benchmark run, which every suite reads. */
@Command(
        name = "bench/run",
        mixinStandardHelpOptions = true,
        sortOptions = false,
        description = "Runs benchmarks and prints their tables.")
public final class Bench implements Callable<Integer> {
    /** Some measurements that belong together. */
    interface Suite {
        void run(Bench bench) throws IOException;
    }

    @Parameters(
            paramLabel = "SUITE",
            description =
                    "rules, floor, more, hunt, growth, language, history, many, hubs, motifs, cycles, hard, cases,"
                            + " grid, ablation, shortcuts, scale, inputs, duckdb, fit, pack, service, team, flink,"
                            + " release or jmh. Default: all.")
    List<String> suites = new ArrayList<>();

    @Option(names = "--quick", description = "Small inputs and few queries: a check that all runs, not a measurement.")
    boolean quick;

    @Option(
            names = "--authors",
            paramLabel = "FILE",
            description = "The TCM program of the paper's authors, to run beside ours.")
    @Nullable
    Path authors;

    @Option(names = "--snap", paramLabel = "FILE", description = "SNAP's temporalmotifsmain, to run beside ours.")
    @Nullable
    Path snap;

    @Option(names = "--fast", paramLabel = "FILE", description = "The program FAST_temporal_motif, likewise.")
    @Nullable
    Path fast;

    @Option(names = "--johnson", paramLabel = "FILE", description = "IBM's program for temporal cycles, likewise.")
    @Nullable
    Path johnson;

    @Option(names = "--tbc", paramLabel = "FILE", description = "The program of TBC++, for butterflies, likewise.")
    @Nullable
    Path tbc;

    @Option(
            names = "--release",
            paramLabel = "FILE",
            description = "The launcher of an earlier release, to run beside this checkout.")
    @Nullable
    Path release;

    @Option(
            names = "--shared",
            paramLabel = "DIR",
            description = "The folder with bench/cases.tsv and data/. Default: ../shared.")
    Path shared = root().resolve("../shared").normalize();

    @Option(
            names = "--stream",
            paramLabel = "FILE",
            description = "A TCM graph for the grid. Default: MathOverflow, or else a synthetic one.")
    @Nullable
    Path stream;

    @Option(
            names = "--queries",
            paramLabel = "DIR",
            description = "Its queries, named SIZE_NUMBER_DENSITY. Default: random walks.")
    @Nullable
    Path queries;

    @Option(
            names = "--per-cell",
            paramLabel = "N",
            description = "Queries in each cell of the grid, and hard ones for each stream. Default: 4.")
    int perCell = 4;

    @Option(
            names = "--cap",
            paramLabel = "SECONDS",
            description = "When a query of the grid counts as unsolved. Default: 3.")
    double cap = 3;

    @Option(
            names = "--seed",
            paramLabel = "N",
            description = "For the payments, and the hard queries and their labels. Default: 1.")
    long seed = 1;

    @Option(
            names = "--out",
            paramLabel = "DIR",
            description = "For charts and generated inputs. Default: bench/target/out.")
    Path out = root().resolve("bench/target/out");

    public static void main(String[] args) {
        System.exit(new CommandLine(new Bench()).execute(args));
    }

    static Path root() {
        return Path.of(System.getProperty("chronomatch.root", "."));
    }

    @Override
    public Integer call() throws IOException {
        Map<String, Suite> all = new LinkedHashMap<>();
        all.put("rules", RulesSuite::run);
        all.put("floor", FloorSuite::runBasics);
        all.put("more", FloorSuite::run);
        all.put("hunt", HuntSuite::run);
        all.put("growth", GrowthSuite::run);
        all.put("language", LanguageSuite::run);
        all.put("history", HistorySuite::run);
        all.put("many", ManyRulesSuite::run);
        all.put("hubs", HubPackSuite::run);
        all.put("motifs", MotifsSuite::run);
        all.put("cycles", CyclesSuite::run);
        all.put("hard", HardSuite::run);
        all.put("cases", CasesSuite::run);
        all.put("grid", GridSuite::run);
        all.put("ablation", AblationSuite::run);
        all.put("shortcuts", OptimizationSuite::run);
        all.put("scale", ScaleSuite::run);
        all.put("inputs", InputsSuite::run);
        all.put("duckdb", DuckDbSuite::run);
        all.put("fit", PackSuite::fit);
        all.put("pack", PackSuite::run);
        all.put("service", ServiceSuite::run);
        all.put("team", TeamSuite::run);
        all.put("flink", FlinkSuite::run);
        all.put("release", ReleaseSuite::run);
        all.put("jmh", HotLoops::run);
        if (!all.keySet().containsAll(suites)) {
            System.err.println("error: the suites are " + all.keySet());
            return 2;
        }
        perCell = quick ? 1 : perCell;
        Files.createDirectories(out);
        for (String name : suites.isEmpty() ? List.copyOf(all.keySet()) : suites) {
            System.out.println("\n## " + name);
            requireNonNull(all.get(name)).run(this);
        }
        return 0;
    }

    /** How many runs each side of a comparison gets, where it keeps its best. */
    int rounds() {
        return quick ? 1 : 3;
    }

    /** Whether a shared file is there; if not, says that the suite is skipped. */
    boolean has(String sharedFile) {
        boolean present = Files.exists(shared.resolve(sharedFile));
        if (!present) {
            System.out.println("\nSkipped: " + sharedFile + " is not in the folder that --shared names.");
        }
        return present;
    }

    /** A file unpacked, as the authors' program needs it. */
    Path unpacked(Path file) throws IOException {
        Path plain = out.resolve(String.valueOf(file.getFileName()).replace(".gz", "") + ".plain");
        try (InputStream in = Source.of(file).open(Source.Progress.NONE)) {
            Files.copy(in, plain, StandardCopyOption.REPLACE_EXISTING);
        }
        return plain;
    }

    /** A seeded synthetic stream, written unless an earlier run left it. */
    Path synthetic(long edges, StreamGenerator.Format format) throws IOException {
        Path file = out.resolve("synthetic-" + edges + "." + format.name().toLowerCase(Locale.ROOT));
        if (!Files.exists(file)) {
            Path partial = out.resolve("partial");
            try (OutputStream bytes = Files.newOutputStream(partial)) {
                new StreamGenerator(new StreamShape(edges, quick ? 20_000 : 200_000, 5, 3, 1.2, 1.5), 1)
                        .write(format, bytes);
            }
            Files.move(partial, file);
        }
        return file;
    }
}
