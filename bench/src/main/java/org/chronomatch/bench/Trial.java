package org.chronomatch.bench;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.engine.Engine;
import org.chronomatch.internal.engine.EventSink;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Shortcut;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.run.Feed;
import org.chronomatch.io.run.Inputs;
import org.chronomatch.language.Patterns;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.jspecify.annotations.Nullable;

/** One run of the engine inside this process, over edges that are already in memory. */
record Trial(boolean finished, double seconds, Engine engine) {
    static List<Edge> load(Inputs inputs, List<TemporalPattern> rules) throws IOException {
        return Feed.attempt(inputs, rules, note -> {}, feed -> {
            List<Edge> edges = new ArrayList<>();
            EdgeReader reader = feed.open(Source.Monitor.NONE);
            for (Edge edge; (edge = reader.next()) != null; ) {
                edges.add(edge);
            }
            return edges;
        });
    }

    static TemporalPattern query(Path file, Span window) throws IOException {
        return Patterns.read(file).toBuilder().within(window).build();
    }

    static Engine engine(TemporalPattern pattern, Set<Shortcut> shortcuts, @Nullable EventSink sink) {
        return new Engine(
                new Plan(pattern, TimeScale.SECONDS, Ties.STRICT, false),
                new Engine.Options(sink, false, 0, 0, Tuning.of(shortcuts, 1)));
    }

    static Trial run(Engine engine, List<Edge> edges, double cap) {
        CompletableFuture<Void> timer = CompletableFuture.runAsync(
                engine::stop, CompletableFuture.delayedExecutor((long) (cap * 1000), TimeUnit.MILLISECONDS));
        long started = System.nanoTime();
        edges.forEach(engine::add);
        boolean finished = timer.cancel(false) && !engine.isStopped();
        return new Trial(finished, finished ? Measured.since(started) : cap, engine);
    }
}
