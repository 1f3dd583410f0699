package org.chronomatch.cli;

import org.chronomatch.io.write.EventWriter;
import org.chronomatch.options.ExpirationsOption;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options that say which events are printed, and how. */
final class OutputOptions {
    @Mixin
    ExpirationsOption expirations = new ExpirationsOption();

    @Option(
            names = "--format",
            paramLabel = "jsonl|csv|table",
            description = "Default: table on a terminal, else jsonl.")
    EventWriter.@Nullable Format format;

    EventWriter.Format format(Console console) {
        return format != null ? format : console.outIsTerminal() ? EventWriter.Format.TABLE : EventWriter.Format.JSONL;
    }
}
