package org.chronomatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import org.chronomatch.batch.Feed;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.frontend.options.OptionValues;
import org.chronomatch.generate.QueryGenerator;
import org.chronomatch.generate.StreamGenerator;
import org.chronomatch.generate.StreamShape;
import org.chronomatch.io.InputException;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
        name = "generate",
        description = "Make a synthetic stream, or random-walk queries.",
        subcommands = {GenerateCommand.OfStream.class, GenerateCommand.OfQueries.class})
final class GenerateCommand {
    @Command(
            name = "stream",
            description = "Print a seeded synthetic stream with skewed degrees, parallel edges and labels.")
    static final class OfStream implements Action {
        @Option(
                names = "--preset",
                paramLabel = "NAME",
                description =
                        "The size and shape of one of the paper's data sets: synthetic-netflow, synthetic-wiki-talk, synthetic-superuser, synthetic-stackoverflow, synthetic-yahoo or synthetic-lsbench. The options below override it.")
        @Nullable
        String preset;

        @Option(names = "--edges", paramLabel = "N", description = "Default: 100000.")
        @Nullable
        Long edges;

        @Option(names = "--vertices", paramLabel = "N", description = "Default: 10000.")
        @Nullable
        Integer vertices;

        @Option(names = "--vertex-labels", paramLabel = "N", description = "Default: 5.")
        @Nullable
        Integer vertexLabels;

        @Option(names = "--edge-labels", paramLabel = "N", description = "Default: 3.")
        @Nullable
        Integer edgeLabels;

        @Option(
                names = "--parallel",
                paramLabel = "X",
                description = "The mean number of edges between two neighbours. Default: 1.5.")
        @Nullable
        Double parallel;

        @Option(names = "--skew", paramLabel = "X", description = "From 1, for even degrees, to 10. Default: 2.")
        @Nullable
        Double skew;

        @Option(names = "--format", paramLabel = "tcm|edges|csv", description = "Default: tcm.")
        StreamGenerator.Format format = StreamGenerator.Format.TCM;

        @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
        long seed = 1;

        @Override
        public int run(Console console) throws IOException {
            StreamShape base = preset == null
                    ? StreamShape.DEFAULT
                    : StreamShape.presets().get(preset.startsWith("synthetic-") ? preset : "synthetic-" + preset);
            if (base == null) {
                throw new InputException(
                        "--preset",
                        "there is no '" + preset + "'; use one of "
                                + StreamShape.presets().keySet());
            }
            StreamShape shape = new StreamShape(
                    Objects.requireNonNullElse(edges, base.edges()),
                    Objects.requireNonNullElse(vertices, base.vertices()),
                    Objects.requireNonNullElse(vertexLabels, base.vertexLabels()),
                    Objects.requireNonNullElse(edgeLabels, base.edgeLabels()),
                    Objects.requireNonNullElse(parallel, base.parallel()),
                    Objects.requireNonNullElse(skew, base.skew()));
            new StreamGenerator(shape, seed).write(format, console.out());
            return Main.DONE;
        }
    }

    @Command(name = "queries", description = "Make TCM queries from random walks in a stream, as the paper does.")
    static final class OfQueries implements Action {
        @Parameters(paramLabel = "EDGES", description = "The stream to walk in.")
        Path edges = Path.of("");

        @Option(names = "--size", paramLabel = "N", description = "The edges of each query. Default: 9.")
        int size = 9;

        @Option(
                names = "--density",
                paramLabel = "X",
                description = "The share of pairs of edges that are ordered. Default: 0.5.")
        double density = 0.5;

        @Option(names = "--count", paramLabel = "N", description = "How many queries. Default: 1.")
        int count = 1;

        @Option(
                names = "--window-size",
                paramLabel = "N",
                description = "Each walk stays within this many edges. Default: 10000.")
        int windowSize = 10_000;

        @Option(
                names = "--out",
                paramLabel = "DIR",
                description = "Write files named SIZE_NUMBER_DENSITY there, and print nothing.")
        @Nullable
        Path out;

        @Option(names = "--seed", paramLabel = "N", description = "Default: 1.")
        long seed = 1;

        @Override
        public int run(Console console) throws IOException {
            if (out == null && count > 1) {
                throw new InputException(
                        "--count", "a file holds one query, so several need a folder; name it with --out");
            }
            QueryGenerator generator = new QueryGenerator(size, density, seed);
            int wanted = (int) OptionValues.atLeastOne("--count", count);
            int stretch = (int) OptionValues.atLeastOne("--window-size", windowSize);
            List<String> queries = Feed.read(
                    InputFiles.of(edges), stream -> generator.generate(edges.toString(), stream, wanted, stretch));
            for (int i = 0; out != null && i < count; i++) {
                Files.writeString(
                        Files.createDirectories(out).resolve(QueryGenerator.fileName(size, i, density)),
                        queries.get(i));
            }
            console.print(out == null ? queries.get(0) : "");
            return Main.DONE;
        }
    }
}
