package org.chronomatch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToLongFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.flink.api.common.serialization.SimpleStringEncoder;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.source.util.ratelimit.RateLimiterStrategy;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.datagen.source.DataGeneratorSource;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.core.execution.JobClient;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies.OnCheckpointRollingPolicy;
import org.chronomatch.flink.FlinkMatcher;
import org.chronomatch.flink.MatchEvent;
import org.chronomatch.flink.job.EmbeddedCluster;
import org.chronomatch.graph.Edge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(240)
class FlinkTest {
    private static final int EDGES = 6000;
    private static final Map<String, String> RULES = Map.of("ring", DurabilityTest.RING, "fan", DurabilityTest.FAN);
    private static final AtomicInteger FAILURES_LEFT = new AtomicInteger();
    private static final AtomicLong GENERATED = new AtomicLong();

    @TempDir
    Path folder;

    /** The stored savepoints are of the default. */
    private Map<String, String> rules = RULES;

    private void assertAsMatch(int parallelism, Object... arguments) {
        List<String> local =
                Cli.run("match", List.of(arguments)).result().lines().toList();
        List<String> distributed = Cli.run(
                        "flink",
                        List.of(arguments),
                        "--parallelism",
                        parallelism,
                        "--cells",
                        parallelism == 4 ? 16 : parallelism)
                .result()
                .lines()
                .toList();
        assertThat(Served.comparable(distributed)).isNotEmpty().isEqualTo(Served.comparable(local));
        if (local.get(0).startsWith("{")) {
            assertThat(distributed.stream()
                            .map(event -> Served.json(event).get("time").asLong())
                            .toList())
                    .isSorted();
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void randomPatternsGiveTheEventsOfMatch(int parallelism) throws IOException {
        Random random = new Random(parallelism);
        Path drawn = Files.createDirectory(folder.resolve("rules"));
        Function<List<String>, String> any = choices -> choices.get(random.nextInt(choices.size()));
        for (int rule = 0; rule < 12; rule++) {
            Supplier<String> arrow = () -> any.apply(List.of("-[%s]->", "<-[%s]-", "-[%s]-"));
            Files.writeString(
                    drawn.resolve(rule + ".pattern"),
                    "MATCH (a)" + arrow.get().formatted("x") + any.apply(List.of("", "{1,2}")) + "(b)"
                            + arrow.get().formatted("y")
                            + any.apply(List.of("(c)", "(a)", "(c)-->(a)", "(c), (b)-->()"))
                            + any.apply(
                                    List.of("", " WHERE x BEFORE y", " WHERE x.n < y.n", " WHERE y.time - x.time >= 2"))
                            + " WITHIN 5"
                            + any.apply(List.of(
                                    "",
                                    "",
                                    " GROUP BY b HAVING count(DISTINCT a) >= 2",
                                    " GROUP BY a, b HAVING count(*) >= 2")));
        }
        Path edges = Files.writeString(
                folder.resolve("edges"),
                IntStream.range(0, 300)
                        .mapToObj(i -> random.nextInt(14) + "," + random.nextInt(14) + "," + random.nextInt(120) + ","
                                + random.nextInt(5))
                        .collect(Collectors.joining("\n", "src,dst,time,n\n", "\n")));
        assertAsMatch(
                parallelism,
                drawn,
                edges,
                "--expirations",
                parallelism == 2 ? List.of("--ties", "arrival") : List.of("--unique"));
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void sumsAbsencesAndDeclaredEdgesGiveTheEventsOfMatch(int parallelism) throws IOException {
        Path edges = Files.write(folder.resolve("edges"), AnalystRules.payments(parallelism, 400));

        assertAsMatch(
                parallelism,
                AnalystRules.write(AnalystRules.on("amount", 8), folder),
                edges,
                "--expirations",
                "--param",
                "least=9",
                parallelism == 2 ? List.of("--ties", "arrival", "--until", 205) : List.of(),
                parallelism == 4 ? List.of("--unique") : List.of());
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2, 4})
    void realDataGivesTheEventsOfMatch(int parallelism) {
        assertAsMatch(
                parallelism,
                "-e",
                DurabilityTest.RING,
                "--window",
                "1h",
                Cli.shared("data/CollegeMsg.txt.gz"),
                "--expirations",
                "--format",
                parallelism == 2 ? "csv" : "jsonl");
    }

    private static Edge edge(long index) {
        SplittableRandom random = new SplittableRandom(index);
        return Edge.of("" + random.nextInt(40), "" + random.nextInt(40), index / 2)
                .withId(index + 1);
    }

    private List<String> expected() throws IOException {
        Path ruleFolder = AnalystRules.write(rules, folder);
        String edges = LongStream.range(0, EDGES)
                .mapToObj(FlinkTest::edge)
                .map(edge -> edge.source() + " " + edge.target() + " " + edge.time() + "\n")
                .collect(Collectors.joining());
        return Cli.piped(Cli.text(edges), "match", ruleFolder, "-", "--expirations")
                .result()
                .lines()
                .toList();
    }

    /** The public API, between a slow source and an exactly-once sink. */
    private JobClient start(int parallelism, String savepoint) throws Exception {
        Configuration config = EmbeddedCluster.configuration();
        config.setString("restart-strategy.type", "fixed-delay");
        config.setString("restart-strategy.fixed-delay.delay", "100ms");
        if (savepoint != null) {
            config.setString("execution.state-recovery.path", savepoint);
            config.setString("execution.state-recovery.ignore-unclaimed-state", "true");
        }
        StreamExecutionEnvironment env = StreamExecutionEnvironment.createLocalEnvironment(parallelism, config)
                .enableCheckpointing(200);
        DataGeneratorSource<Edge> source = new DataGeneratorSource<>(
                index -> edge(GENERATED.updateAndGet(last -> index)),
                EDGES,
                RateLimiterStrategy.perSecond(2000),
                FlinkMatcher.edgeType());
        DataStream<Edge> edges = env.fromSource(
                        source, FlinkMatcher.of("ring", DurabilityTest.RING).watermarks(Duration.ZERO), "edges")
                .uid("edges")
                .setParallelism(1);
        List<DataStream<MatchEvent>> events = rules.entrySet().stream()
                .map(rule -> FlinkMatcher.of(rule.getKey(), rule.getValue())
                        .cells(8)
                        .expirations(true)
                        .match(edges)
                        .events())
                .toList();
        events.stream()
                .reduce(DataStream::union)
                .orElseThrow()
                .map(
                        event -> {
                            if (event.time() > EDGES / 4 && FAILURES_LEFT.getAndDecrement() > 0) {
                                throw new IllegalStateException("on purpose");
                            }
                            return event.text();
                        },
                        Types.STRING)
                .sinkTo(FileSink.forRowFormat(
                                new org.apache.flink.core.fs.Path(
                                        folder.resolve("out").toUri()),
                                new SimpleStringEncoder<String>())
                        .withRollingPolicy(OnCheckpointRollingPolicy.build())
                        .build())
                .uid("sink " + folder.getFileName());
        GENERATED.set(0);
        return env.executeAsync();
    }

    private List<String> committed() throws IOException {
        return Served.comparable(FlinkRun.committed(folder.resolve("out")));
    }

    @Test
    void aTaskThatFailsLosesAndRepeatsNothing() throws Exception {
        FAILURES_LEFT.set(1);
        start(2, null).getJobExecutionResult().get();
        assertThat(FAILURES_LEFT.get()).isNegative();
        assertThat(committed()).isEqualTo(Served.comparable(expected()));
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aSavepointAtParallelism2GoesOnAt4(boolean withSumsAndAbsences) throws Exception {
        rules = withSumsAndAbsences ? AnalystRules.on("id", 30) : RULES;
        FAILURES_LEFT.set(0);
        JobClient first = start(2, null);
        while (GENERATED.get() < EDGES / 3) {
            Thread.sleep(10);
        }
        String savepoint = first.stopWithSavepoint(
                        false, Path.of("target/savepoints").toUri().toString(), SavepointFormatType.CANONICAL)
                .get();
        assertThat(committed()).isNotEmpty().hasSizeLessThan(expected().size());
        start(4, savepoint).getJobExecutionResult().get();
        assertThat(committed()).isEqualTo(Served.comparable(expected()));
    }

    /** Each sample is one that the test above took. What is left to come from it must be all that follows some moment. */
    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aSavepointOfEachVersionOpensWhole(int version) throws Exception {
        FAILURES_LEFT.set(0);
        start(3, Path.of("src/test/resources/savepoint-" + version).toUri().toString())
                .getJobExecutionResult()
                .get();
        ToLongFunction<String> time = event -> Long.parseLong(event.replaceFirst(".*?\"time\":(\\d+).*", "$1"));
        long from = committed().stream().mapToLong(time).min().orElseThrow();
        assertThat(from).isBetween(EDGES / 10L, EDGES / 3L);
        assertThat(committed())
                .isEqualTo(Served.comparable(expected().stream()
                        .filter(event -> time.applyAsLong(event) >= from)
                        .toList()));
    }

    @Test
    void anEdgeBehindTheWatermarkGoesToTheSideOutput() throws Exception {
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(1, EmbeddedCluster.configuration());
        FlinkMatcher relay = FlinkMatcher.of("relay", Cli.RELAY);
        DataGeneratorSource<Edge> source = new DataGeneratorSource<>(
                index -> Edge.of("a", "b", index == 4 ? 0 : index + 1).withId(index),
                6,
                RateLimiterStrategy.perSecond(3),
                FlinkMatcher.edgeType());
        assertThat(relay.match(env.fromSource(source, relay.watermarks(Duration.ZERO), "edges"))
                        .lateEdges()
                        .executeAndCollect(10))
                .map(Edge::id)
                .containsExactly("4");
    }
}
