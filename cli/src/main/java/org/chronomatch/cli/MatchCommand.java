package org.chronomatch.cli;

import java.io.IOException;
import org.chronomatch.batch.Job;
import org.chronomatch.io.write.EventWriter;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
        name = "match",
        description = "Print each match as it occurs.",
        customSynopsis = "chronomatch match (PATTERN | -e TEXT) EDGES... [OPTIONS]")
final class MatchCommand implements Action {
    @Mixin
    OutputOptions output = new OutputOptions();

    @Mixin
    RunOptions options = new RunOptions();

    @Override
    public int run(Console console) throws IOException {
        Job.Settings settings = options.settings(console, output.expirations.isOn(), builder -> builder);
        EventWriter.Format chosen = output.format(console);

        return options.run(
                settings,
                console,
                job -> job.list(
                        options.report.beside((times, bytes) -> chosen.writer(settings.patterns(), times, bytes)),
                        console.out()));
    }
}
