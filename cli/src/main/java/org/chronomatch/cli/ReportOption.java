package org.chronomatch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.chronomatch.batch.InputFiles;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Observer;
import org.chronomatch.batch.Outcome;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.report.Report;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --report}, and the report that a run is filling. */
final class ReportOption {
    @Option(
            names = "--report",
            paramLabel = "FILE.html",
            description = "Also write a visual report, as one file that works offline.")
    @Nullable
    Path file;

    private @Nullable Report report;

    /** Fails before the run, and not after it. */
    void check(InputFiles inputs) throws IOException {
        if (file == null) {
            return;
        }
        Path folder = file.toAbsolutePath().getParent();
        if (folder == null || !Files.isWritable(folder) || Files.isDirectory(file)) {
            throw new InputException(
                    file.toString(), "the report cannot be written there; name a file in a folder that exists");
        }
        if (inputs.includes(file)) {
            throw new InputException(file.toString(), "--report would overwrite this input; name another file");
        }
    }

    /** Starts the report anew, as each attempt at the input has to. */
    Observer start(TimeText times) {
        report = new Report(times);
        return report::occurred;
    }

    Job.Output beside(Job.Output output) {
        return file == null ? output : (times, out) -> start(times).beside(output.open(times, out), times);
    }

    Outcome write(Job.Settings settings, Outcome outcome) throws IOException {
        if (file != null && report != null) {
            Files.write(file, report.html(describe(settings, outcome)).getBytes(UTF_8));
        }
        return outcome;
    }

    private static Report.Run describe(Job.Settings settings, Outcome outcome) {
        boolean complete = outcome.ending() == Outcome.Ending.COMPLETE && !outcome.hasFailedRules();
        return new Report.Run(
                settings.inputs().sources().stream().map(Source::name).toList(),
                settings.patterns(),
                outcome.occurrencesByRule(),
                outcome.occurrences(),
                outcome.edges(),
                complete);
    }
}
