package org.chronomatch.batch;

import java.io.IOException;
import java.io.OutputStream;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.TimeText;

/** Runs rules on other machines, or on a cluster in this process. Found at run time, so that nothing depends on Flink. */
public interface Cluster {
    /** What to run, besides what a local job has. */
    record Request(EventWriter.Format format, int parallelism, int cells) {}

    /** Writes the events in order of time, as a local job does. */
    Outcome list(
            Job.Settings settings,
            Request request,
            Consumer<String> notes,
            OutputStream out,
            Function<TimeText, Observer> observer)
            throws IOException;
}
