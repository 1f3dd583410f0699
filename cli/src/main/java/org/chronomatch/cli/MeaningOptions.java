package org.chronomatch.cli;

import org.chronomatch.StreamMatcher;
import org.chronomatch.pattern.Ties;
import picocli.CommandLine.Option;

/** The options that change what counts as a match, for every rule. */
final class MeaningOptions {
    @Option(names = "--unique", description = "One match for each set of data edges.")
    boolean unique;

    @Option(
            names = "--ties",
            paramLabel = "strict|arrival",
            description = "How BEFORE treats equal times. Default: strict.")
    Ties ties = Ties.STRICT;

    StreamMatcher.Builder configure(StreamMatcher.Builder builder) {
        return builder.unique(unique).ties(ties);
    }
}
