package org.chronomatch.batch;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import org.chronomatch.frontend.Cluster;
import org.chronomatch.frontend.Detail;
import org.chronomatch.frontend.Ending;
import org.chronomatch.frontend.Observer;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputException;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeReader;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.language.Rule;
import org.chronomatch.runtime.state.ByteSink;
import org.chronomatch.runtime.state.EdgeFormat;

/** Reads some inputs to their end as a {@link Job} would, and has a {@link Cluster} match their edges. */
public final class ClusterJob {
    private static final Duration TIME_FOR_LIKELY_CAUSES = Duration.ofSeconds(10);

    /** @param newest the time of the last edge */
    private record Spooled(Feed feed, long edges, long newest) {}

    private final Job.Settings settings;
    private final Cluster cluster;
    private final Cluster.Size size;

    public ClusterJob(Job.Settings settings, Cluster cluster, Cluster.Size size) {
        this.settings = settings;
        this.cluster = cluster;
        this.size = size;
    }

    /** Writes the events. */
    public Outcome list(
            EventWriter.Format format, OutputStream out, Function<TimeText, Observer> observer, Consumer<String> notes)
            throws IOException {
        Path file = Files.createTempFile("chronomatch", ".spool");
        file.toFile().deleteOnExit();
        try {
            long started = System.nanoTime();
            Spooled input = Feed.attempt(settings.inputs(), settings.rules(), notes, feed -> spool(feed, file));
            TimeText times = TimeText.of(input.feed().timeline());
            OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
            format.writeHeader(settings.layout(times), buffered);
            Cluster.Request request = request(input.feed(), System.nanoTime() - started);
            Cluster.Result result =
                    cluster.match(file, request, size, new Cluster.Output(format, buffered, observer.apply(times)));
            buffered.flush();
            return outcome(input, request, result);
        } finally {
            Files.deleteIfExists(file);
        }
    }

    /** Each edge has a byte before it, so that the end of the file is told from a cut. */
    private static Spooled spool(Feed feed, Path file) throws IOException {
        EdgeReader edges = feed.open(Source.Progress.NONE);
        ByteSink bytes = new ByteSink();
        long count = 0;
        long newest = Long.MIN_VALUE;
        try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file), 1 << 16)) {
            for (Edge edge; (edge = edges.next()) != null; count++) {
                newest = edge.time();
                EdgeFormat.write(edge, bytes.clear());
                out.write(1);
                out.write(bytes.array(), 0, bytes.size());
            }
        }
        return new Spooled(feed, count, newest);
    }

    private Cluster.Request request(Feed feed, long nanosUsed) {
        return new Cluster.Request(
                settings.rules(),
                feed.losses().failedRules(),
                feed.timeline(),
                feed.vertices(),
                settings.detail(),
                settings.until(feed.timeline()),
                settings.limit(),
                settings.timeout() == null ? null : settings.timeout().minusNanos(nanosUsed));
    }

    private Outcome outcome(Spooled input, Cluster.Request request, Cluster.Result result) throws IOException {
        Map<String, BigInteger> counts = result.occurrencesByRule();
        return new Outcome(
                result.ending(),
                counts.values().stream().reduce(BigInteger.ZERO, BigInteger::add),
                counts,
                Map.of(),
                result.undecided(),
                result.missingKeys(),
                input.edges(),
                Math.max(input.newest(), request.until()),
                input.feed().losses(),
                Map.of("edges", input.edges()),
                result.ending() == Ending.COMPLETE ? likelyCauses(counts) : Map.of(),
                List.of());
    }

    /** The likely causes for the rules that the cluster has counted no match of, by a short run here. Only files can be read again. */
    private Map<String, String> likelyCauses(Map<String, BigInteger> counts) throws IOException {
        List<Rule> idle = settings.rules().stream()
                .filter(rule -> BigInteger.ZERO.equals(counts.get(rule.name())))
                .toList();
        if (idle.isEmpty() || !settings.inputs().areFiles()) {
            return Map.of();
        }
        Job.Settings brief = new Job.Settings(
                idle,
                settings.inputs().skippingUnkept(),
                Detail.PLAIN,
                settings.tuning(),
                settings.threads(),
                0,
                TIME_FOR_LIKELY_CAUSES,
                settings.until());
        try {
            return new Job(brief, note -> {}).count().likelyCauses();
        } catch (InputException needsTheOtherRules) {
            return Map.of();
        }
    }
}
