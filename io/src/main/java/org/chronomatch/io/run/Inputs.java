package org.chronomatch.io.run;

import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.pattern.Span;
import org.jspecify.annotations.Nullable;

/**
 * What to read, and what to do about records that are late or bad.
 *
 * @param rejects where skipped records are kept, if anywhere
 */
public record Inputs(
        List<Source> sources,
        InputOptions options,
        Span lateness,
        boolean skipBad,
        @Nullable Path rejects) {

    /** Files with everything left to be recognised. */
    public static Inputs of(Path... files) {
        return new Inputs(Stream.of(files).map(Source::of).toList(), InputOptions.DEFAULTS, Span.of(0), false, null);
    }

    /** Whether all can be read a second time. */
    public boolean areFiles() {
        for (Source source : sources) {
            if (source.file().isEmpty()) {
                return false;
            }
        }
        return true;
    }
}
