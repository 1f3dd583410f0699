package org.chronomatch.cli;

import java.io.IOException;
import java.io.OutputStream;
import org.chronomatch.batch.Outcome;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "count",
        description = "Print the number of occurrences.",
        customSynopsis = "chronomatch count (PATTERN | -e TEXT) EDGES... [OPTIONS]")
final class CountCommand implements Action {
    @Option(names = "--one-by-one", description = "Visit each match, and do not multiply.")
    boolean oneByOne;

    @Mixin
    RunOptions options = new RunOptions();

    @Override
    public int run(Console console) throws IOException {

        return options.run(options.settings(console, false, builder -> builder.oneByOne(oneByOne)), console, job -> {
            // A report has to see each match.
            Outcome outcome = options.report.file == null
                    ? job.count()
                    : job.list(options.report.beside((times, out) -> event -> {}), OutputStream.nullOutputStream());
            if (!outcome.hasFailedRules()) {
                console.print(outcome.occurrences() + "\n");
            }
            return outcome;
        });
    }
}
