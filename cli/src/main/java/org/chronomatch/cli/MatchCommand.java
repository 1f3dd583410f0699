package org.chronomatch.cli;

import java.io.IOException;
import org.chronomatch.io.run.Job;
import org.chronomatch.io.write.EventWriter;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
        name = "match",
        description = "Print each match as it occurs.",
        customSynopsis = "chronomatch match (PATTERN | -e TEXT) EDGES... [OPTIONS]")
final class MatchCommand implements Action {
    @Option(names = "--expirations", description = "Print expire events too.")
    boolean expirations;

    @Option(
            names = "--format",
            paramLabel = "jsonl|csv|table",
            description = "Default: table on a terminal, else jsonl.")
    EventWriter.@Nullable Format format;

    @Mixin
    RunOptions options = new RunOptions();

    @Override
    public int run(Console console) throws IOException {
        Job.Settings settings = options.settings(console, builder -> builder.expirations(expirations));
        EventWriter.Format chosen =
                format != null ? format : console.outIsTerminal() ? EventWriter.Format.TABLE : EventWriter.Format.JSONL;

        return options.run(
                settings,
                console,
                job -> job.list((times, bytes) -> chosen.writer(settings.rules(), times, bytes), console.out()));
    }
}
