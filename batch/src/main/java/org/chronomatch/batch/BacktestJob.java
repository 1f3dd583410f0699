package org.chronomatch.batch;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.OutputStream;
import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.chronomatch.frontend.Detail;
import org.chronomatch.frontend.TimeOption;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.runtime.backtest.Backtest;
import org.chronomatch.runtime.backtest.Score;
import org.chronomatch.runtime.backtest.Scoreboard;
import org.jspecify.annotations.Nullable;

/** Runs a backtest over some inputs, in one pass. */
public final class BacktestJob {
    /** The expiries of groups are needed, and no others. */
    private static final Detail GROUP_EXPIRIES = new Detail(false, 0, true);

    /** How to run it. The two times are as the user wrote them. */
    public record Settings(
            InputFiles inputs,
            int threads,
            @Nullable Duration timeout,
            @Nullable String from,
            @Nullable String until) {}

    /** The scores hold only if the run was complete. */
    public record Result(List<Score> scores, Outcome outcome) {}

    private final Backtest backtest;
    private final Settings settings;
    private final Job job;
    private @Nullable Scoreboard scoreboard;

    public BacktestJob(Backtest backtest, Settings settings, Consumer<String> notes) {
        this.backtest = backtest;
        this.settings = settings;
        job = new Job(
                new Job.Settings(
                        backtest.rules(),
                        settings.inputs(),
                        GROUP_EXPIRIES,
                        backtest::tune,
                        settings.threads(),
                        0,
                        settings.timeout(),
                        settings.until()),
                notes);
    }

    public Watched watched() {
        return job;
    }

    public Result run() throws IOException {
        Outcome outcome = job.list((times, out) -> startScoring(times), OutputStream.nullOutputStream());
        List<Score> scores = requireNonNull(scoreboard).scores();
        // The rules that were run share their tables with the variants, but do not list them.
        scores.forEach(score -> outcome.missingKeys().addThoseOf(score.variant().rule()));
        return new Result(scores, outcome);
    }

    /** Each attempt at the input starts anew. */
    private EventWriter startScoring(TimeText times) {
        long from = TimeOption.of(
                "--from",
                settings.from(),
                times.scale(),
                times.dates(),
                settings.inputs().options());
        scoreboard = backtest.start(times.scale(), from);
        return scoreboard::accept;
    }
}
