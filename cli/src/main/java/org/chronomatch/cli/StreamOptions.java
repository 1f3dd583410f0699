package org.chronomatch.cli;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.language.Rule;
import org.chronomatch.options.FlushOption;
import org.chronomatch.options.FormatOptions;
import org.chronomatch.options.JumpOptions;
import org.chronomatch.options.LatenessOption;
import org.chronomatch.options.OptionValues;
import org.chronomatch.options.SkipBadOption;
import org.chronomatch.runtime.order.TimePolicy;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** What every command that runs over edges has: how to read them, how long and on how many threads, and what to write. */
final class StreamOptions {
    private static final int MAX_THREADS = 1024;

    @Mixin
    FormatOptions format = new FormatOptions();

    @Mixin
    LatenessOption lateness = new LatenessOption();

    @Mixin
    JumpOptions jumps = new JumpOptions();

    @Mixin
    FlushOption flush = new FlushOption();

    @Mixin
    SkipBadOption skipBad = new SkipBadOption();

    @Option(names = "--rejects", paramLabel = "FILE", description = "Keep the bad records there. Implies --skip-bad.")
    @Nullable
    Path rejects;

    @Option(names = "--timeout", paramLabel = "D", description = "Stop after this much real time, with status 3.")
    @Nullable
    String timeout;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: all cores. 1 keeps the reading of files on the same thread too.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Mixin
    ReportOption report = new ReportOption();

    @Mixin
    ResultOptions results = new ResultOptions();

    /** @param others the further files that the run reads, and so must not write */
    InputFiles inputs(List<String> names, List<Rule> rules, List<Path> others, Console console) throws IOException {
        InputOptions options = format.options();
        List<Source> sources = EdgeArguments.sources(names, options, console);
        TimePolicy time =
                new TimePolicy(lateness.span(), jumps.maxJump(), jumps.confirmationsOr(2), true, options.dedupes());
        InputFiles inputs =
                new InputFiles(sources, options, time, skipBad.isOn() || rejects != null, rejects, flush.silence());
        new WrittenFiles(inputs, rules, others)
                .check(WrittenFiles.Kind.RESULTS, results.file)
                .check(WrittenFiles.Kind.REPORT, report.file)
                .check(WrittenFiles.Kind.REJECTS, rejects);
        return inputs;
    }

    int threads() {
        return (int) Math.min(MAX_THREADS, OptionValues.atLeastOne("--threads", threads));
    }

    @Nullable
    Duration timeout() {
        return timeout == null ? null : OptionValues.duration("--timeout", timeout);
    }
}
