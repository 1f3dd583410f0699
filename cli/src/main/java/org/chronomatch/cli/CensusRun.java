package org.chronomatch.cli;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.chronomatch.batch.CensusJob;
import org.chronomatch.batch.Job;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.pattern.Span;
import org.chronomatch.report.CensusReport;
import org.chronomatch.runtime.census.Census;
import org.chronomatch.runtime.census.CensusRow;

/** Runs a census for {@code motifs} or {@code count}, and writes its rows, its report and its summary. */
record CensusRun(Job.Settings settings, StreamOptions stream, CensusOptions options, Console console) {
    /**
     * Returns the exit status.
     *
     * @param plain makes a census of the same things with no breakdown, for the report's counts over time
     */
    int run(Census.Builder census, Supplier<Census.Builder> plain, String scope) throws IOException {
        long started = System.nanoTime();
        EventWriter.Format format = stream.results.format(console);
        List<Census.Builder> builders = new ArrayList<>(List.of(options.applyTo(census)));
        Optional<Span> bar = stream.report.file == null || options.every != null
                ? options.span()
                : CensusJob.spanForChart(settings.inputs(), settings.rules());
        if (stream.report.file != null) {
            builders.add(bar.map(span -> plain.get().every(span)).orElseGet(plain));
        }
        // The report compares totals, which rows that are broken down do not give.
        boolean hasTotals = options.by == null && options.every == null;
        if (stream.report.file != null && options.compares() && !hasTotals) {
            builders.add(options.compared(plain.get()));
        }
        CensusJob job = new CensusJob(settings, builders, console::note);
        CensusJob.Result result;
        try (ProgressBar unused = console.errIsTerminal() ? new ProgressBar(job, settings.inputs(), console) : null) {
            result = job.run();
        }
        if (result.rows().isEmpty()) {
            boolean failed = !result.losses().failedRules().isEmpty();
            console.note((failed ? "a rule has stopped at a bad value" : "stopped by --timeout " + stream.timeout)
                    + ", so there are no counts");
            return failed ? Main.BAD_INPUT : Main.CUT_SHORT;
        }
        CensusReport report = new CensusReport(result.times());
        Stream<CensusRow> rows = hasTotals
                ? result.rows().get(0).peek(row -> compare(row, report))
                : result.rows().get(0);
        stream.results.write(console, out -> {
            new CensusColumns(options, settings.rules().size(), format, result.times()).write(rows, format, out);
            return true;
        });
        if (stream.report.file != null) {
            result.rows().get(1).forEach(row -> report.add(row.name(), row.from(), row.count()));
            result.rows().stream().skip(2).forEach(totals -> totals.forEach(row -> compare(row, report)));
            stream.report.write(report.html(new CensusReport.Run(
                    settings.inputs().sources().stream().map(Source::name).toList(),
                    result.edges(),
                    settings.rules().isEmpty(),
                    scope,
                    options.comparison(),
                    bar.orElse(null),
                    Summary.cautions(result.losses()))));
        }
        Summary.print(result, new Summary.Given(stream.rejects, null, stream.timeout), started, console);
        return Main.DONE;
    }

    private static void compare(CensusRow row, CensusReport report) {
        row.baseline().ifPresent(baseline -> report.compare(row.name(), baseline.mean(), baseline.z()));
    }
}
