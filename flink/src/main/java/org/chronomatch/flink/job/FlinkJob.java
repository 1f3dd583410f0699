package org.chronomatch.flink.job;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.functions.MapFunction;
import org.apache.flink.api.common.serialization.SimpleStringEncoder;
import org.apache.flink.api.common.serialization.SimpleStringSchema;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.connector.sink2.Sink;
import org.apache.flink.connector.base.DeliveryGuarantee;
import org.apache.flink.connector.file.sink.FileSink;
import org.apache.flink.connector.file.src.FileSource;
import org.apache.flink.connector.kafka.sink.KafkaRecordSerializationSchema;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.source.KafkaSource;
import org.apache.flink.connector.kafka.source.enumerator.initializer.OffsetsInitializer;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.chronomatch.batch.Until;
import org.chronomatch.flink.FlinkMatcher;
import org.chronomatch.flink.MatchEvent;
import org.chronomatch.flink.cell.EdgeTypes;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.flink.cell.Setup;
import org.chronomatch.flink.cell.VertexTable;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.InputException;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.io.write.JsonEvents;
import org.chronomatch.language.Parameters;
import org.chronomatch.language.Rule;
import org.chronomatch.options.ExpirationsOption;
import org.chronomatch.options.KafkaOptions;
import org.chronomatch.options.LatenessOption;
import org.chronomatch.options.MeaningOptions;
import org.chronomatch.options.ParamOption;
import org.chronomatch.options.SkipBadOption;
import org.chronomatch.options.UntilOption;
import org.chronomatch.options.ValueOptions;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The job jar: from files or Kafka to files or Kafka, exactly once. */
@Command(name = "chronomatch-flink-job.jar", sortOptions = false, separator = " ")
public final class FlinkJob {
    private static final String KAFKA = "kafka:";
    private static final Map<String, TimeUnit> UNITS = Map.of(
            "s",
            TimeUnit.SECONDS,
            "ms",
            TimeUnit.MILLISECONDS,
            "us",
            TimeUnit.MICROSECONDS,
            "ns",
            TimeUnit.NANOSECONDS);

    @Option(names = "--rule", required = true, paramLabel = "FILE", description = "A .pattern file. Repeatable.")
    List<Path> ruleFiles = new ArrayList<>();

    @Option(
            names = "--edges",
            required = true,
            paramLabel = "FROM",
            description = "A file's path or URI, or kafka:TOPIC. Repeatable.")
    List<String> inputs = new ArrayList<>();

    @Option(
            names = "--events",
            required = true,
            paramLabel = "TO",
            description = "A folder's path or URI, or kafka:TOPIC.")
    String events = "";

    @Option(
            names = "--late",
            paramLabel = "TO",
            description = "Where late edges go. Default: as --events, with .late added.")
    @Nullable
    String late;

    @Mixin
    KafkaOptions kafka = new KafkaOptions();

    @Option(names = "--cells", paramLabel = "N", description = "Up to 256, and fixed for a savepoint. Default: 16.")
    int cells = 16;

    @Mixin
    LatenessOption lateness = new LatenessOption();

    @Option(
            names = "--idle",
            paramLabel = "D",
            description = "When a silent partition stops holding up the rest. Default: 1m.")
    String idle = "1m";

    @Option(
            names = "--checkpoints",
            paramLabel = "D",
            description = "How often to checkpoint, and so to commit events. Default: 10s.")
    String checkpoints = "10s";

    @Option(
            names = "--times",
            paramLabel = "s|ms|us|ns|dates",
            description = "How times are written, and the unit of bare windows. Default: s.")
    String times = "s";

    @Option(
            names = "--column",
            paramLabel = "ROLE=COL",
            description = "The column of source, target, time or label; or time-format=F.")
    Map<String, String> columns = new HashMap<>();

    @Mixin
    ValueOptions values = new ValueOptions();

    @Mixin
    SkipBadOption skipBad = new SkipBadOption();

    @Mixin
    ExpirationsOption expirations = new ExpirationsOption();

    @Mixin
    ParamOption parameters = new ParamOption();

    @Mixin
    UntilOption until = new UntilOption();

    @Mixin
    MeaningOptions meaning = new MeaningOptions();

    private FlinkJob() {}

    public static void main(String[] args) throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        define(env, args);
        env.execute("chronomatch");
    }

    /** The job's options, with none read yet. */
    public static CommandLine commandLine() {
        return new CommandLine(new FlinkJob()).setCaseInsensitiveEnumValuesAllowed(true);
    }

    private static void define(StreamExecutionEnvironment env, String... args) throws IOException {
        CommandLine line = commandLine();
        try {
            line.parseArgs(args);
        } catch (CommandLine.ParameterException e) {
            throw new InputException("usage", e.getMessage() + "\n" + line.getUsageMessage());
        }
        line.<FlinkJob>getCommand().defineIn(env);
    }

    private void defineIn(StreamExecutionEnvironment env) throws IOException {
        TimeUnit unit = UNITS.get(times.equals("dates") ? "s" : times);
        if (unit == null
                || !Set.of("source", "target", "time", "label", "time-format").containsAll(columns.keySet())) {
            throw new InputException(
                    "usage",
                    "--times is s, ms, us, ns or dates, and --column names source, target, time, label or time-format");
        }
        EventTime time = new EventTime(unit, nanoDigits(unit), times.equals("dates"));
        Parameters given = parameters.parameters();
        List<Rule> read = new ArrayList<>();
        for (Path file : ruleFiles) {
            read.add(meaning.applyTo(Rule.read(file, given)).withZone(values.zone()));
        }
        ParamOption.checkUsed(given, read);
        List<StoredRule> rules = read.stream().map(StoredRule::of).toList();
        env.enableCheckpointing(
                duration(Span.parse(checkpoints), TimeUnit.SECONDS).toMillis());
        TextEdges reader = new TextEdges(rules, time, columns, values, skipBad.isOn());
        long end = Until.of(until.text(), time.scale(), time.dates(), reader.options());
        WatermarkStrategy<Edge> watermarks = time.watermarks(duration(lateness.span(), unit));
        List<DataStream<SequencedEdge>> sources = new ArrayList<>();
        for (String input : inputs) {
            DataStream<Edge> edges = source(env, input, reader, watermarks).uid("chronomatch-source-" + sources.size());
            sources.add(edges.map(EdgeTypes::placedById, EdgeTypes.sequenced()).setParallelism(edges.getParallelism()));
        }
        DataStream<SequencedEdge> edges =
                sources.stream().reduce((some, others) -> some.union(others)).orElseThrow();
        List<FlinkMatcher.Result> results = rules.stream()
                .map(rule -> new Setup(
                                rule, time, cells, expirations.isOn(), EventWriter.Format.JSONL, end, VertexTable.NONE)
                        .match(
                                edges,
                                rules,
                                FlinkMatcher.Result::new,
                                MatchEvent.typeInformation(),
                                (phase, type, name, at, vertices, text) ->
                                        new MatchEvent(type, name, at, vertices, text)))
                .toList();
        results.stream()
                .map(FlinkMatcher.Result::events)
                .reduce((some, others) -> some.union(others))
                .orElseThrow()
                .map(MatchEvent::text, Types.STRING)
                .sinkTo(sink(events))
                .uid("chronomatch-events");
        results.get(0)
                .lateEdges()
                .map(new EdgeAsJson(time), Types.STRING)
                .sinkTo(sink(late != null ? late : events + ".late"))
                .uid("chronomatch-late");
    }

    /** The decimal places of a unit that reach down to nanoseconds. */
    private static int nanoDigits(TimeUnit unit) {
        return Long.toString(unit.toNanos(1)).length() - 1;
    }

    private static Duration duration(Span span, TimeUnit bareUnit) {
        TimeScale nanos = new TimeScale(bareUnit, nanoDigits(bareUnit));
        return Duration.ofMillis((span.toTicks(nanos).longValueExact() + 999_999) / 1_000_000);
    }

    private SingleOutputStreamOperator<Edge> source(
            StreamExecutionEnvironment env, String input, TextEdges reader, WatermarkStrategy<Edge> watermarks)
            throws IOException {
        if (!input.startsWith(KAFKA)) {
            return env.fromSource(
                            FileSource.forRecordStreamFormat(reader, new org.apache.flink.core.fs.Path(input))
                                    .build(),
                            watermarks,
                            input)
                    .setParallelism(1);
        }
        return env.fromSource(
                KafkaSource.<Edge>builder()
                        .setProperties(kafka("isolation.level", "read_committed"))
                        .setTopics(input.substring(KAFKA.length()))
                        .setStartingOffsets(OffsetsInitializer.earliest())
                        .setValueOnlyDeserializer(reader)
                        .build(),
                watermarks.withIdleness(duration(Span.parse(idle), TimeUnit.SECONDS)),
                input);
    }

    private Sink<String> sink(String target) throws IOException {
        if (!target.startsWith(KAFKA)) {
            return FileSink.forRowFormat(new org.apache.flink.core.fs.Path(target), new SimpleStringEncoder<String>())
                    .withRollingPolicy(org.apache.flink.streaming.api.functions.sink.filesystem.rollingpolicies
                            .OnCheckpointRollingPolicy.build())
                    .build();
        }
        String topic = target.substring(KAFKA.length());
        // Flink's default is an hour, and brokers allow a quarter of that.
        return KafkaSink.<String>builder()
                .setKafkaProducerConfig(kafka("transaction.timeout.ms", "900000"))
                .setDeliveryGuarantee(DeliveryGuarantee.EXACTLY_ONCE)
                .setTransactionalIdPrefix("chronomatch-" + topic)
                .setRecordSerializer(KafkaRecordSerializationSchema.builder()
                        .setTopic(topic)
                        .setValueSerializationSchema(new SimpleStringSchema())
                        .build())
                .build();
    }

    private Properties kafka(String key, String defaultValue) {
        Properties properties = kafka.clientProperties();
        properties.putIfAbsent(key, defaultValue);
        return properties;
    }

    private static final class EdgeAsJson implements MapFunction<Edge, String> {
        private static final long serialVersionUID = 1L;

        private final EventTime time;
        private transient @Nullable JsonEvents json;

        EdgeAsJson(EventTime time) {
            this.time = time;
        }

        @Override
        public String map(Edge edge) {
            json = json != null ? json : new JsonEvents(time.text());
            return json.toJson(edge);
        }
    }
}
