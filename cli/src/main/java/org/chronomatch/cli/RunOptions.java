package org.chronomatch.cli;

import java.io.IOException;
import java.math.BigDecimal;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.chronomatch.FilterMode;
import org.chronomatch.StreamMatcher;
import org.chronomatch.io.InputException;
import org.chronomatch.io.Texts;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.run.Inputs;
import org.chronomatch.io.run.Job;
import org.chronomatch.io.run.Outcome;
import org.chronomatch.io.write.Json;
import org.chronomatch.pattern.Span;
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

    @Option(
            names = "--lateness",
            paramLabel = "D",
            description = "On a pipe, how long to wait for edges out of order. Default: 0.")
    @Nullable
    String lateness;

    @Option(names = "--skip-bad", description = "Go on past bad records, and count them.")
    boolean skipBad;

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

    Job.Settings settings(Console console, UnaryOperator<StreamMatcher.Builder> own) {
        if (noFilter && fullFilter) {
            throw new InputException("--no-filter", "this contradicts --full-filter; give one of them");
        }
        FilterMode filter = noFilter ? FilterMode.OFF : fullFilter ? FilterMode.FULL : FilterMode.AUTO;
        List<String> edges = rules.afterPattern(arguments);
        return new Job.Settings(
                rules.load(arguments, true),
                inputs(edges, console),
                builder -> own.apply(rules.configure(builder).filter(filter).pruning(!noPruning)),
                (int) Math.min(MAX_THREADS, Action.atLeastOne("--threads", threads)),
                limit == null ? 0 : Action.atLeastOne("--limit", limit),
                timeout == null ? null : Action.duration("--timeout", timeout));
    }

    private Inputs inputs(List<String> names, Console console) {
        if (names.isEmpty() || names.indexOf("-") != names.lastIndexOf("-")) {
            throw new InputException(
                    "EDGES", "name one or more files of edges after the pattern, or - once for standard input");
        }
        List<Source> sources = new ArrayList<>();
        for (String name : names) {
            sources.add(name.equals("-") ? Source.of("standard input", console.in()) : Source.of(Path.of(name)));
        }
        Span wait = lateness == null ? Span.of(0) : Action.span("--lateness", lateness);
        return new Inputs(sources, format.options(), wait, skipBad || rejects != null, rejects);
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
                settings.rules().stream().allMatch(rule -> rule.grouping().isPresent());
        if (settings.rules().size() > 1) {
            outcome.occurrencesByRule().forEach((rule, count) -> console.note("  " + rule + ": " + count));
        }
        StringBuilder summary = new StringBuilder(
                Texts.counted(outcome.occurrences(), grouped ? "group" : "match", grouped ? "groups" : "matches"));
        summary.append(" in ").append(Texts.counted(outcome.edges(), "edge", "edges"));
        summary.append(", ")
                .append(BigDecimal.valueOf((System.nanoTime() - startedNanos) / 10_000_000, 2))
                .append(" s");
        if (outcome.badRecords() > 0) {
            summary.append("; skipped ").append(Texts.counted(outcome.badRecords(), "bad record", "bad records"));
            summary.append(rejects == null ? " (--rejects FILE keeps them)" : ", kept in " + rejects);
        }
        if (outcome.notFlows() > 0) {
            summary.append("; skipped ")
                    .append(Texts.counted(outcome.notFlows(), "record that is no flow", "records that are no flow"));
        }
        summary.append(
                switch (outcome.ending()) {
                    case COMPLETE -> "";
                    case LIMIT -> "; stopped at --limit " + limit + ", so there may be more";
                    case TIMEOUT -> "; stopped by --timeout " + timeout + ", so the result is incomplete";
                });
        console.note(summary.toString());
        if (stats) {
            Map<String, Object> all = new LinkedHashMap<>(Map.of("occurrences", outcome.occurrences()));
            all.putAll(outcome.statistics());
            console.note(Json.of(all));
        }
        return outcome.ending() == Outcome.Ending.TIMEOUT ? Main.CUT_SHORT : Main.DONE;
    }
}
