package org.chronomatch.io.run;

import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.Ties;
import org.jspecify.annotations.Nullable;

/** Runs rules on other machines, or on a cluster in this process. Found at run time, so that nothing depends on Flink. */
public interface Cluster {
    /**
     * A rule in a form that can travel.
     *
     * @param window in place of the text's own
     */
    record Rule(String name, String text, @Nullable String window, boolean undirected, boolean unique, Ties ties)
            implements Serializable {}

    /** What to run, besides what a local job has. */
    record Request(List<Rule> rules, boolean expirations, EventWriter.Format format, int parallelism, int cells) {}

    /** Writes the events in order of time, as a local job does. */
    Outcome list(
            Job.Settings settings,
            Request request,
            Consumer<String> notes,
            OutputStream out,
            Function<TimeText, Observer> observer)
            throws IOException;
}
