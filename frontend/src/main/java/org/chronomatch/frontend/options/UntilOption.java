package org.chronomatch.frontend.options;

import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --until}. */
public final class UntilOption {
    @Option(
            names = "--until",
            paramLabel = "T",
            description =
                    "The time that the clock has reached when the input ends, which decides what must not follow.")
    @Nullable
    String until;

    /** As it was written, for it is read as the input's times are. */
    public @Nullable String text() {
        return until;
    }
}
