package org.chronomatch.flink.job;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobExecutionResult;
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
import org.chronomatch.flink.MatchEvent;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.flink.cell.RunSettings;
import org.chronomatch.flink.cell.Setup;
import org.chronomatch.flink.cell.TableMisses;
import org.chronomatch.flink.cell.VertexTable;
import org.chronomatch.frontend.Cluster;
import org.chronomatch.frontend.Detail;
import org.chronomatch.frontend.Ending;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.runtime.check.MissingKeys;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.match.Phase;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;

/** The local cluster of {@code chronomatch flink}. */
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

    @Override
    public Result match(Path edges, Request request, Size size, Output output) throws IOException {
        return collect(events(edges, request, size, output.format()), request, output);
    }

    private static DataStream<MatchEvent> events(Path spool, Request request, Size size, EventWriter.Format format) {
        EventTime time = EventTime.of(request.timeline());
        VertexTable vertices = Requirements.anyDeclaresEdges(request.rules())
                ? VertexTable.of(request.vertices().all())
                : VertexTable.NONE;
        RunSettings run = new RunSettings(request.detail(), format, request.until(), vertices, 0, 0, false);
        TypeInformation<Tuple2<Phase, MatchEvent>> phased =
                Types.TUPLE(Types.ENUM(Phase.class), MatchEvent.typeInformation());
        List<StoredRule> rules = request.rules().stream().map(StoredRule::of).toList();
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(size.parallelism(), configuration());
        DataStream<SequencedEdge> edges = env.fromSource(
                        FileSource.forRecordStreamFormat(new Spool(), new org.apache.flink.core.fs.Path(spool.toUri()))
                                .build(),
                        WatermarkStrategy.<SequencedEdge>forMonotonousTimestamps()
                                .withTimestampAssigner((arrival, stamp) ->
                                        time.millis(arrival.edge().time())),
                        "edges")
                .setParallelism(1);
        return rules.stream()
                .filter(rule -> !request.failedRules().contains(rule.name()))
                .map(rule -> new Setup(rule, time, size.cells(), run)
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

    private static Result collect(DataStream<MatchEvent> stream, Request request, Output output) throws IOException {
        Map<String, BigInteger> counts = new LinkedHashMap<>();
        request.rules().forEach(rule -> counts.put(rule.name(), BigInteger.ZERO));
        Duration timeout = request.timeout();
        CloseableIterator<MatchEvent> events = stream.collectAsync();
        AtomicBoolean timedOut = new AtomicBoolean();
        long undecided = 0;
        MissingKeys missingKeys = new MissingKeys();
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
                    pass(event, request.detail(), output);
                    if (event.type() == Event.Type.OCCUR) {
                        counts.merge(event.pattern(), BigInteger.ONE, BigInteger::add);

                        if (++occurrences == request.limit()) {
                            return new Result(Ending.LIMIT, counts, 0, missingKeys);
                        }
                    }
                }
                JobExecutionResult result = job.getJobExecutionResult().get();
                TableMisses.collect(result, missingKeys);
                Long counted = result.getAccumulatorResult(Setup.UNDECIDED);
                undecided = counted == null ? 0 : counted;
            }
        } catch (IOException e) {
            throw e;
        } catch (Exception e) {
            if (!timedOut.get()) {
                throw new IllegalStateException("the Flink job failed", e);
            }
        }
        return new Result(timedOut.get() ? Ending.TIMEOUT : Ending.COMPLETE, counts, undecided, missingKeys);
    }

    /** In an observed run, the last line of an event's text is for the observer. */
    private static void pass(MatchEvent event, Detail detail, Output output) throws IOException {
        String text = event.text();
        int end = detail.observed() ? text.lastIndexOf('\n') : text.length();
        if (detail.observed()) {
            output.observer()
                    .saw(event.type(), event.pattern(), event.time(), event.vertices(), () -> text.substring(end + 1));
        }
        if (detail.writes(event.type())) {
            output.out().write((text.substring(0, end) + "\n").getBytes(UTF_8));
        }
    }
}
