package org.chronomatch.batch;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.PatternException;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.census.Census;
import org.chronomatch.runtime.census.CensusRow;
import org.chronomatch.text.Texts;

/** Takes some censuses of some inputs, in one pass. */
public final class CensusJob implements Watched {
    /**
     * What was counted.
     *
     * @param rows of each census; none if the run was cut short, or a rule has failed
     */
    public record Result(List<Stream<CensusRow>> rows, TimeText times, long edges, long undecided, Losses losses) {}

    private final Job.Settings settings;
    private final List<Census.Builder> builders;
    private final Consumer<String> notes;
    private final AtomicLong bytesRead = new AtomicLong();
    private final AtomicLong edges = new AtomicLong();
    private volatile List<Census> running = List.of();
    private volatile boolean timedOut;
    private volatile int copy;

    /** @param settings with the rules that are counted, or none for motifs */
    public CensusJob(Job.Settings settings, List<Census.Builder> builders, Consumer<String> notes) {
        this.settings = settings;
        this.builders = builders;
        this.notes = notes;
    }

    public Result run() throws IOException {
        Duration timeout = settings.timeout();
        if (timeout != null) {
            CompletableFuture.delayedExecutor(timeout.toNanos(), TimeUnit.NANOSECONDS)
                    .execute(() -> {
                        timedOut = true;
                        running.forEach(Census::stop);
                    });
        }
        return Feed.attempt(settings.inputs(), settings.rules(), notes, this::attempt);
    }

    private Result attempt(Feed feed) throws IOException {
        running = List.of();
        bytesRead.set(0);
        edges.set(0);
        feed.showNoEdges();
        BatchReader reader = new BatchReader(feed, () -> timedOut, bytesRead);
        BatchReader.Sink sink = (batch, idle) -> {
            if (!batch.isEmpty()) {
                started(feed).forEach(census -> census.addAll(batch));
                edges.addAndGet(batch.size());
            }
        };
        reader.read(sink, settings);
        List<Stream<CensusRow>> rows = finish(feed);
        return new Result(
                rows,
                TimeText.of(feed.timeline()),
                edges.get(),
                rows.isEmpty() ? 0 : running.get(0).undecided(),
                feed.losses());
    }

    private List<Stream<CensusRow>> finish(Feed feed) {
        if (timedOut || !feed.losses().failedRules().isEmpty()) {
            return List.of();
        }
        long until = settings.until(feed.timeline());
        try {
            return started(feed).stream().map(census -> census.finishAt(until)).toList();
        } catch (CancellationException byTheTimeout) {
            return List.of();
        }
    }

    /** They wait for the first edge, which decides the unit of time. Bad values are the feed's to report. */
    private List<Census> started(Feed feed) {
        if (running.isEmpty()) {
            try {
                running = builders.stream()
                        .map(builder -> builder.timeScale(feed.timeline().scale())
                                .vertices(feed.vertices()::describe)
                                .threads(settings.threads())
                                .skipListener(skipped -> {})
                                .copyListener(number -> copy = number)
                                .build())
                        .toList();
            } catch (IllegalArgumentException e) {
                throw e instanceof PatternException ? e : new InputException("--every", String.valueOf(e.getMessage()));
            }
        }
        return running;
    }

    /** A round length of which the inputs span some dozens, if they can be read an extra time to find out. */
    public static Optional<Span> spanForChart(InputFiles inputs, List<Rule> rules) throws IOException {
        if (!inputs.areFiles()) {
            return Optional.empty();
        }
        return Feed.attempt(inputs.skippingUnkept(), rules, note -> {}, feed -> {
            LongSummaryStatistics times = feed.open(Source.Progress.NONE).times();
            TimeScale scale = feed.timeline().scale();
            double units = times.getCount() == 0
                    ? 0
                    : scale.toUnits(times.getMax())
                            .subtract(scale.toUnits(times.getMin()))
                            .doubleValue();
            return Optional.of(roundSpan(units * scale.unit().toNanos(1) / 1e9));
        });
    }

    private static Span roundSpan(double secondsInAll) {
        double least = secondsInAll / 100;
        long seconds = LongStream.of(1, 10, 60, 600, 3600, 6 * 3600, 86_400, 7 * 86_400, 28 * 86_400)
                .filter(round -> round >= least)
                .findFirst()
                .orElse((long) least);
        return Span.of(Duration.ofSeconds(seconds));
    }

    @Override
    public long bytesRead() {
        return bytesRead.get();
    }

    @Override
    public String progress() {
        return Texts.counted(edges.get(), "edge", "edges") + (copy > 0 ? ", copy " + copy : "");
    }
}
