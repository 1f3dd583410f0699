package org.chronomatch.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.order.TimePolicy;
import org.jspecify.annotations.Nullable;

/**
 * What to read, and what to do about records that are late or bad.
 *
 * @param time how a pipe's edges are put in order; files are sorted, whatever their times
 * @param rejects where skipped records are kept, if anywhere
 */
public record InputFiles(
        List<Source> sources,
        InputOptions options,
        TimePolicy time,
        boolean skipBad,
        @Nullable Path rejects) {

    /** Files with everything left to be recognised. */
    public static InputFiles of(Path... files) {
        return new InputFiles(
                Stream.of(files).map(Source::of).toList(),
                InputOptions.DEFAULTS,
                TimePolicy.waiting(Span.of(0)),
                false,
                null);
    }

    InputFiles withOptions(InputOptions others) {
        return new InputFiles(sources, others, time, skipBad, rejects);
    }

    /** Whether a file is one of these, and so must not be written to. */
    public boolean includes(Path file) throws IOException {
        for (Source source : sources) {
            if (Files.exists(file)
                    && source.file().isPresent()
                    && Files.isSameFile(file, source.file().get())) {
                return true;
            }
        }
        return false;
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
