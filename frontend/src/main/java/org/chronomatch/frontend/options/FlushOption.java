package org.chronomatch.frontend.options;

import java.time.Duration;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** {@code --flush-after}. */
public final class FlushOption {
    @Option(
            names = "--flush-after",
            paramLabel = "D",
            description = "After so much real time with no edge, match those that wait out their lateness.")
    @Nullable
    String silence;

    /** Null if it is not given. */
    public @Nullable Duration silence() {
        return silence == null ? null : OptionValues.duration("--flush-after", silence);
    }
}
