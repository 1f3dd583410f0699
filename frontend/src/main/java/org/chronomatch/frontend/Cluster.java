package org.chronomatch.frontend;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.check.MissingKeys;
import org.chronomatch.runtime.state.EdgeFormat;
import org.jspecify.annotations.Nullable;

/** Runs rules on a cluster in this process. It is found at run time, so that nothing depends on Flink. */
public interface Cluster {
    /**
     * What to run.
     *
     * @param failedRules those that have met a bad value. They are not run, but keep their columns in the output
     * @param until the time that the clock has reached at the end of the edges, in ticks
     * @param limit the occurrences at which to stop, or 0
     */
    record Request(
            List<Rule> rules,
            Set<String> failedRules,
            Timeline timeline,
            VertexFile vertices,
            Detail detail,
            long until,
            long limit,
            @Nullable Duration timeout) {}

    /** How the work is divided. */
    record Size(int parallelism, int cells) {}

    /** Where the events go. The header of the format has been written already. */
    record Output(EventWriter.Format format, OutputStream out, Observer observer) {}

    /**
     * What was found.
     *
     * @param undecided the matches that were still waiting for the clock at the end
     */
    record Result(Ending ending, Map<String, BigInteger> occurrencesByRule, long undecided, MissingKeys missingKeys) {}

    /**
     * Writes the events in order of time, as a local job does.
     *
     * @param edges a file of them in order of time, each a byte and then its {@linkplain EdgeFormat stored form}
     */
    Result match(Path edges, Request request, Size size, Output output) throws IOException;
}
