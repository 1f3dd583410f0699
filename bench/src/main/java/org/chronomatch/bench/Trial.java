package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.chronomatch.ablation.Ablation;
import org.chronomatch.batch.Feed;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.graph.Edge;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;

/** One run of the engine inside this process, over edges that are already in memory. */
record Trial(boolean finished, double seconds, Ablation engine) {
    static List<Edge> load(InputFiles inputs) throws IOException {
        return Feed.read(inputs, reader -> {
            List<Edge> edges = new ArrayList<>();

            for (Edge edge; (edge = reader.next()) != null; ) {
                edges.add(edge);
            }
            return edges;
        });
    }

    static TemporalPattern query(Path file, Span window) throws IOException {
        return Patterns.read(file).toBuilder().within(window).build();
    }

    static Trial run(Ablation engine, List<Edge> edges, double cap) {
        CompletableFuture<Void> timer = CompletableFuture.runAsync(
                engine::stop, CompletableFuture.delayedExecutor((long) (cap * 1000), TimeUnit.MILLISECONDS));
        long started = System.nanoTime();
        edges.forEach(engine::add);
        boolean finished = timer.cancel(false) && !engine.isStopped();
        return new Trial(finished, finished ? Measured.since(started) : cap, engine);
    }
}
