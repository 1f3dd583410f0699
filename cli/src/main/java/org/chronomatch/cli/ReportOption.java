package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Outcome;
import org.chronomatch.frontend.Observer;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --report}, and the report that a run is filling. */
final class ReportOption {
    /** The edges of each group that a report shows, unless {@code --evidence} says otherwise. */
    static final int EVIDENCE = 500;

    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a visual report, as one file that works offline.")
    @Nullable
    Path file;

    private @Nullable Report report;

    /** Starts the report anew, as each attempt at the input has to. */
    Observer start(Job.Settings settings, TimeText times) {
        report = new Report(settings.patterns(), times);
        return report::add;
    }

    Job.Output beside(Job.Settings settings, Job.Output output) {
        return file == null
                ? output
                : (times, out) -> start(settings, times).beside(output.open(times, out), times, settings.detail());
    }

    Outcome write(Job.Settings settings, Outcome outcome) throws IOException {
        if (report != null) {
            write(report.html(describe(settings, outcome)));
        }
        return outcome;
    }

    void write(String page) throws IOException {
        if (file != null) {
            Files.write(file, page.getBytes(UTF_8));
        }
    }

    private static Report.Run describe(Job.Settings settings, Outcome outcome) {
        return new Report.Run(
                settings.inputs().sources().stream().map(Source::name).toList(),
                outcome.edges(),
                outcome.clock(),
                Summary.cautions(outcome));
    }
}
