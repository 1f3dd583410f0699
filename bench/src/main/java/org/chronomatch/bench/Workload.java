package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.batch.AuthorsWindow;
import org.chronomatch.batch.Feed;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.generate.QueryGenerator;
import org.chronomatch.generate.StreamGenerator;
import org.chronomatch.pattern.Span;

/** A stream and its queries, for the paper's experiments. */
final class Workload {
    static final int DEFAULT_SIZE = 9;
    static final double DEFAULT_DENSITY = 0.5;
    static final int DEFAULT_WINDOW = 30_000;

    private final Bench bench;
    private final Path stream;

    Workload(Bench bench) throws IOException {
        this.bench = bench;
        Path real = bench.stream != null ? bench.stream : bench.shared.resolve("bench/mathoverflow.graph.gz");
        stream = bench.stream != null || Files.exists(real)
                ? bench.unpacked(real)
                : bench.synthetic(400_000, StreamGenerator.Format.TCM);
    }

    Path stream() {
        return stream;
    }

    List<Integer> sizes() {
        return bench.quick ? List.of(5, 9) : List.of(5, 7, 9, 11, 13, 15);
    }

    Span window(int edges) throws IOException {
        return AuthorsWindow.of(InputFiles.of(stream), edges);
    }

    List<Path> queries(int size, double density) throws IOException {
        Path folder = bench.queries != null ? bench.queries : Files.createDirectories(bench.out.resolve("queries"));
        List<String> made = bench.queries != null
                ? List.of()
                : Feed.read(
                        InputFiles.of(stream),
                        edges -> new QueryGenerator(size, density, 1)
                                .generate(stream.toString(), edges, bench.perCell, 10_000));
        List<Path> files = new ArrayList<>();
        for (int i = 0; i < bench.perCell; i++) {
            files.add(folder.resolve(QueryGenerator.fileName(size, i, density)));
            if (!made.isEmpty()) {
                Files.writeString(files.get(i), made.get(i));
            }
        }
        return files;
    }
}
