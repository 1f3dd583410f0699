package org.chronomatch.flink.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.Stream;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.CloseableIterator;
import org.chronomatch.Event;
import org.chronomatch.batch.Cluster;
import org.chronomatch.batch.Detail;
import org.chronomatch.batch.Feed;
import org.chronomatch.batch.Job;
import org.chronomatch.batch.Losses;
import org.chronomatch.batch.Observer;
import org.chronomatch.batch.Outcome;
import org.chronomatch.flink.MatchEvent;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.flink.cell.RunSettings;
import org.chronomatch.flink.cell.Setup;
import org.chronomatch.flink.cell.VertexTable;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.match.Phase;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;

/** Runs {@code chronomatch flink}: reads the input to its end as {@code match} would, and matches it on a local cluster. */
public final class EmbeddedCluster implements Cluster {
    /** A local cluster that listens only on loopback, and fails where it would have to use Kryo. */
    public static Configuration configuration() {
        Configuration config = new Configuration();
        Stream.of(
                        "rest.address",
                        "rest.bind-address",
                        "jobmanager.rpc.address",
                        "jobmanager.bind-host",
                        "taskmanager.host",
                        "taskmanager.bind-host")
                .forEach(key -> config.setString(key, "127.0.0.1"));
        config.setString("rest.bind-port", "0");
        config.setString("pipeline.generic-types", "false");
        config.setString("pipeline.auto-watermark-interval", "20ms");
        config.setString("taskmanager.memory.network.min", "128m");
        config.setString("taskmanager.memory.network.max", "128m");
        config.setString("collect-sink.batch-size.max", "16m");
        return config;
    }

    private record Spooled(Spool.Written written, Timeline timeline, Losses losses, VertexFile vertices) {}

    private record Collected(Outcome.Ending ending, long undecided) {}

    @Override
    public Outcome list(
            Job.Settings settings,
            Request request,
            Consumer<String> notes,
            OutputStream out,
            Function<TimeText, Observer> observer)
            throws IOException {
        Path spool = Files.createTempFile("chronomatch", ".spool");
        spool.toFile().deleteOnExit();
        try {
            long started = System.nanoTime();
            Spooled input = Feed.attempt(
                    settings.inputs(),
                    settings.rules(),
                    notes,
                    feed -> new Spooled(
                            Spool.write(feed.open(Source.Progress.NONE), spool),
                            feed.timeline(),
                            feed.losses(),
                            feed.vertices()));
            EventTime time = EventTime.of(input.timeline());
            OutputStream buffered = new BufferedOutputStream(out, 1 << 16);
            request.format().writeHeader(settings.layout(time.text()), buffered);
            Map<String, BigInteger> counts = new LinkedHashMap<>();
            settings.rules().forEach(rule -> counts.put(rule.name(), BigInteger.ZERO));
            Duration left =
                    settings.timeout() == null ? null : settings.timeout().minusNanos(System.nanoTime() - started);
            Collected collected = collect(
                    events(spool, time, settings, request, input),
                    settings,
                    left,
                    counts,
                    buffered,
                    observer.apply(time.text()));
            buffered.flush();
            BigInteger total = counts.values().stream().reduce(BigInteger.ZERO, BigInteger::add);
            return new Outcome(
                    collected.ending(),
                    total,
                    counts,
                    Map.of(),
                    collected.undecided(),
                    input.written().edges(),
                    Math.max(input.written().newest(), settings.until(input.timeline())),
                    input.losses(),
                    Map.of("edges", input.written().edges()),
                    collected.ending() == Outcome.Ending.COMPLETE ? Job.likelyCauses(settings, counts) : Map.of(),
                    List.of());
        } finally {
            Files.deleteIfExists(spool);
        }
    }

    /** The rules that met a bad value are not run. */
    private static DataStream<MatchEvent> events(
            Path spool, EventTime time, Job.Settings settings, Request request, Spooled input) {
        long until = settings.until(input.timeline());
        VertexTable vertices = Requirements.anyDeclaresEdges(settings.rules())
                ? VertexTable.of(input.vertices().all())
                : VertexTable.NONE;
        TypeInformation<Tuple2<Phase, MatchEvent>> phased =
                Types.TUPLE(Types.ENUM(Phase.class), MatchEvent.typeInformation());
        List<StoredRule> rules = settings.rules().stream().map(StoredRule::of).toList();
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(request.parallelism(), configuration());
        DataStream<SequencedEdge> edges = env.fromSource(
                        FileSource.forRecordStreamFormat(new Spool(), new org.apache.flink.core.fs.Path(spool.toUri()))
                                .build(),
                        WatermarkStrategy.<SequencedEdge>forMonotonousTimestamps()
                                .withTimestampAssigner((arrival, stamp) ->
                                        time.millis(arrival.edge().time())),
                        "edges")
                .setParallelism(1);
        return rules.stream()
                .filter(rule -> !input.losses().failedRules().contains(rule.name()))
                .map(rule -> new Setup(
                                rule,
                                time,
                                request.cells(),
                                new RunSettings(settings.detail(), request.format(), until, vertices, 0, 0, false))
                        .match(
                                edges,
                                1,
                                rules,
                                phased,
                                (phase, type, name, at, ids, text) ->
                                        Tuple2.of(phase, new MatchEvent(type, name, at, ids, text)))
                        .events())
                .reduce((some, others) -> some.union(others))
                .orElseThrow()
                .transform("in order of time", MatchEvent.typeInformation(), new InTimeOrder())
                .setParallelism(1);
    }

    private static Collected collect(
            DataStream<MatchEvent> stream,
            Job.Settings settings,
            @Nullable Duration timeout,
            Map<String, BigInteger> counts,
            OutputStream out,
            Observer observer)
            throws IOException {
        CloseableIterator<MatchEvent> events = stream.collectAsync();
        AtomicBoolean timedOut = new AtomicBoolean();
        long undecided = 0;
        try {
            JobClient job = stream.getExecutionEnvironment().executeAsync("chronomatch");
            if (timeout != null) {
                CompletableFuture.delayedExecutor(timeout.toMillis(), TimeUnit.MILLISECONDS)
                        .execute(() -> {
                            timedOut.set(true);
                            var unused = job.cancel();
                        });
            }
            try (events) {
                for (long occurrences = 0; events.hasNext(); ) {
                    MatchEvent event = events.next();
                    pass(event, settings.detail(), out, observer);
                    if (event.type() == Event.Type.OCCUR) {
                        counts.merge(event.pattern(), BigInteger.ONE, BigInteger::add);

                        if (++occurrences == settings.limit()) {
                            return new Collected(Outcome.Ending.LIMIT, 0);
                        }
                    }
                }
                Long counted = job.getJobExecutionResult().get().getAccumulatorResult(Setup.UNDECIDED);
                undecided = counted == null ? 0 : counted;
            }
        } catch (IOException e) {
            throw e;
        } catch (Exception e) {
            if (!timedOut.get()) {
                throw new IllegalStateException("the Flink job failed", e);
            }
        }
        return new Collected(timedOut.get() ? Outcome.Ending.TIMEOUT : Outcome.Ending.COMPLETE, undecided);
    }

    /** In an observed run, the last line of an event's text is for the observer. */
    private static void pass(MatchEvent event, Detail detail, OutputStream out, Observer observer) throws IOException {
        String text = event.text();
        int end = detail.observed() ? text.lastIndexOf('\n') : text.length();
        if (detail.observed()) {
            observer.saw(event.type(), event.pattern(), event.time(), event.vertices(), () -> text.substring(end + 1));
        }
        if (detail.writes(event.type())) {
            out.write((text.substring(0, end) + "\n").getBytes(UTF_8));
        }
    }
}
