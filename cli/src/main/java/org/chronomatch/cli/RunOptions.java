package org.chronomatch.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.chronomatch.FilterMode;
import org.chronomatch.StreamMatcher;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Losses;
import org.chronomatch.batch.Outcome;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.write.Json;
import org.chronomatch.language.Rule;
import org.chronomatch.options.FormatOptions;
import org.chronomatch.options.JumpOptions;
import org.chronomatch.options.LatenessOption;
import org.chronomatch.options.OptionValues;
import org.chronomatch.options.ParamOption;
import org.chronomatch.options.SkipBadOption;
import org.chronomatch.options.UntilOption;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code match} and {@code count} share: their arguments, and how a run is started and summed up. */
final class RunOptions {
    private static final int MAX_THREADS = 1024;

    @Parameters(
            paramLabel = "PATTERN EDGES",
            description =
                    "A .pattern file, a folder of them or a TCM query; then files of edges, or - for standard input.")
    List<String> arguments = new ArrayList<>();

    @Mixin
    RuleOptions rules = new RuleOptions();

    @Mixin
    FormatOptions format = new FormatOptions();

    @Mixin
    LatenessOption lateness = new LatenessOption();

    @Mixin
    JumpOptions jumps = new JumpOptions();

    @Mixin
    UntilOption until = new UntilOption();

    @Mixin
    SkipBadOption skipBad = new SkipBadOption();

    @Option(names = "--rejects", paramLabel = "FILE", description = "Keep the bad records there. Implies --skip-bad.")
    @Nullable
    Path rejects;

    @Option(names = "--limit", paramLabel = "N", description = "Stop after N occurrences.")
    @Nullable
    Long limit;

    @Option(names = "--timeout", paramLabel = "D", description = "Stop after this much real time, with status 3.")
    @Nullable
    String timeout;

    @Option(
            names = "--threads",
            paramLabel = "N",
            description = "Default: all cores. 1 keeps reading and matching on one thread.")
    int threads = Runtime.getRuntime().availableProcessors();

    @Option(
            names = "--stats",
            description = "Print the counters of the filter and the search, as JSON on standard error.")
    boolean stats;

    @Option(names = "--no-filter", description = "Never run the paper's filter. By default it runs while it pays.")
    boolean noFilter;

    @Option(names = "--full-filter", description = "Always run it, as the paper does.")
    boolean fullFilter;

    @Option(names = "--no-pruning", description = "List matches without the paper's three pruning rules.")
    boolean noPruning;

    @Mixin
    ReportOption report = new ReportOption();

    /** How a job is run. */
    interface Runner {
        Outcome run(Job job) throws IOException;
    }

    Job.Settings settings(Console console, boolean expirations, UnaryOperator<StreamMatcher.Builder> own) {
        if (noFilter && fullFilter) {
            throw new InputException("--no-filter", "this contradicts --full-filter; give one of them");
        }
        FilterMode filter = noFilter ? FilterMode.OFF : fullFilter ? FilterMode.FULL : FilterMode.AUTO;
        List<String> edges = rules.afterPattern(arguments);
        ZoneId zone = format.options().zone();
        List<Rule> loaded = rules.load(arguments, true);
        loaded.stream()
                .flatMap(rule -> ParamOption.notesOn(rule.parameters()).stream())
                .distinct()
                .forEach(console::note);
        return new Job.Settings(
                loaded.stream().map(rule -> rule.withZone(zone)).toList(),
                inputs(edges, console),
                expirations,
                builder -> own.apply(builder.filter(filter).pruning(!noPruning)),
                (int) Math.min(MAX_THREADS, OptionValues.atLeastOne("--threads", threads)),
                limit == null ? 0 : OptionValues.atLeastOne("--limit", limit),
                timeout == null ? null : OptionValues.duration("--timeout", timeout),
                until.text());
    }

    private InputFiles inputs(List<String> names, Console console) {
        if (names.isEmpty() || names.indexOf("-") != names.lastIndexOf("-")) {
            throw new InputException(
                    "EDGES", "name one or more files of edges after the pattern, or - once for standard input");
        }
        List<Source> sources = new ArrayList<>();
        for (String name : names) {
            sources.add(name.equals("-") ? Source.of("standard input", console.in()) : Source.of(Path.of(name)));
        }

        InputOptions options = format.options();
        TimePolicy time =
                new TimePolicy(lateness.span(), jumps.maxJump(), jumps.confirmationsOr(2), true, options.dedupes());
        return new InputFiles(sources, options, time, skipBad.isOn() || rejects != null, rejects);
    }

    /** Runs a job, and returns the exit status. */
    int run(Job.Settings settings, Console console, Runner runner) throws IOException {
        long started = System.nanoTime();
        report.check(settings.inputs());
        Job job = new Job(settings, console::note);
        Outcome outcome;
        try (ProgressBar unused = console.errIsTerminal() ? new ProgressBar(job, settings.inputs(), console) : null) {
            outcome = report.write(settings, runner.run(job));
        }
        return sumUp(outcome, settings, started, console);
    }

    int sumUp(Outcome outcome, Job.Settings settings, long startedNanos, Console console) {
        boolean grouped =
                settings.patterns().stream().allMatch(rule -> rule.grouping().isPresent());
        if (settings.rules().size() > 1) {
            outcome.occurrencesByRule()
                    .forEach(
                            (rule, count) -> console.note("  " + rule + ": " + count + lossOf(rule, outcome.losses())));
        }
        StringBuilder summary = new StringBuilder(
                Texts.counted(outcome.occurrences(), grouped ? "group" : "match", grouped ? "groups" : "matches"));
        summary.append(" in ").append(Texts.counted(outcome.edges(), "edge", "edges"));
        summary.append(", ")
                .append(BigDecimal.valueOf((System.nanoTime() - startedNanos) / 10_000_000, 2))
                .append(" s");
        if (outcome.undecided() > 0) {
            summary.append("; ")
                    .append(Texts.counted(outcome.undecided(), "match is", "matches are"))
                    .append(" undecided at the end (--until T moves the clock on)");
        }
        if (outcome.losses().badRecords() > 0) {
            summary.append("; skipped ")
                    .append(Texts.counted(outcome.losses().badRecords(), "bad record", "bad records"));
            summary.append(rejects == null ? " (--rejects FILE keeps them)" : ", kept in " + rejects);
        }
        if (outcome.losses().duplicates() > 0) {
            summary.append("; dropped ")
                    .append(Texts.counted(outcome.losses().duplicates(), "duplicate", "duplicates"));
        }
        if (outcome.losses().notFlows() > 0) {
            summary.append("; skipped ")
                    .append(Texts.counted(
                            outcome.losses().notFlows(), "record that is no flow", "records that are no flow"));
        }
        summary.append(
                switch (outcome.ending()) {
                    case COMPLETE -> "";
                    case LIMIT -> "; stopped at --limit " + limit + ", so there may be more";
                    case TIMEOUT -> "; stopped by --timeout " + timeout + ", so the result is incomplete";
                });
        if (outcome.hasFailedRules()) {
            summary.append("; ")
                    .append(Texts.counted(outcome.losses().failedRules().size(), "rule", "rules"))
                    .append(" stopped at a bad value, so the result is incomplete");
        }
        console.note(summary.toString());
        if (stats) {
            Map<String, Object> all = new LinkedHashMap<>(Map.of("occurrences", outcome.occurrences()));
            all.putAll(outcome.statistics());
            console.note(Json.of(all));
        }
        if (outcome.hasFailedRules()) {
            return Main.BAD_INPUT;
        }
        return outcome.ending() == Outcome.Ending.TIMEOUT ? Main.CUT_SHORT : Main.DONE;
    }

    private static String lossOf(String rule, Losses losses) {
        if (losses.failedRules().contains(rule)) {
            return ", until it stopped at a bad value";
        }
        Long skipped = losses.skippedByRule().get(rule);
        return skipped == null ? "" : ", and skipped " + Texts.counted(skipped, "edge", "edges");
    }
}
