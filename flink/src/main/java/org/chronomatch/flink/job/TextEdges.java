package org.chronomatch.flink.job;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.IOException;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.chronomatch.flink.cell.Arrival;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.flink.cell.Setup;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.Input;
import org.chronomatch.io.edge.Needs;
import org.chronomatch.io.edge.Reading;
import org.chronomatch.io.edge.Vertices;
import org.chronomatch.io.run.Cluster;
import org.chronomatch.io.value.Timeline;
import org.jspecify.annotations.Nullable;

/** Reads edges on the cluster with the command line's readers: from a file of any text format, or from a Kafka record. */
final class TextEdges extends SimpleStreamFormat<Edge> implements DeserializationSchema<Edge> {
    private static final long serialVersionUID = 1L;

    private final List<Cluster.Rule> rules;
    private final EventTime time;
    private final Map<String, String> columns;
    private final boolean skipBad;
    private transient @Nullable Needs needs;
    private transient org.apache.flink.metrics.@Nullable Counter badRecords;

    /** @param columns the columns of source, target, time and label, where they are given */
    TextEdges(List<Cluster.Rule> rules, EventTime time, Map<String, String> columns, boolean skipBad) {
        this.rules = rules;
        this.time = time;
        this.columns = columns;
        this.skipBad = skipBad;
    }

    private Input open(Source source, boolean numbered) {
        needs = needs != null
                ? needs
                : new Needs(rules.stream().map(Setup::pattern).toList());
        InputOptions options = new InputOptions(
                columns.get("source"),
                columns.get("target"),
                columns.get("time"),
                columns.get("label"),
                null,
                columns.get("time-format"),
                ZoneOffset.UTC,
                null,
                null,
                Map.of(),
                null);
        Reading.Rejects count = (input, line, problem, record) ->
                Optional.ofNullable(badRecords).ifPresent(counter -> counter.inc());
        Reading reading = new Reading(
                options,
                needs,
                Vertices.load(options, needs, note -> {}),
                Timeline.of(time.scale(), time.dates()),
                note -> {},
                skipBad ? count : null);
        return new Input(source, Source.Monitor.NONE, numbered ? reading : reading.unnumbered());
    }

    @Override
    public StreamFormat.Reader<Edge> createReader(Configuration config, FSDataInputStream stream) {
        Input input = open(Source.of("the file", stream), true);
        return new StreamFormat.Reader<>() {
            @Override
            public @Nullable Edge read() {
                return input.next();
            }

            @Override
            public void close() throws IOException {
                input.close();
            }
        };
    }

    @Override
    public void open(InitializationContext context) {
        badRecords = context.getMetricGroup().counter("badRecords");
    }

    @Override
    public @Nullable Edge deserialize(byte @Nullable [] record) throws IOException {
        if (record == null) {
            return null;
        }
        byte[] line = new String(record, ISO_8859_1)
                .replace('\n', ' ')
                .replace('\r', ' ')
                .getBytes(ISO_8859_1);
        try (Input input = open(Source.of("a Kafka record", line, Source.Kind.JSON_LINES), false)) {
            return input.next();
        }
    }

    @Override
    public boolean isEndOfStream(Edge next) {
        return false;
    }

    @Override
    public TypeInformation<Edge> getProducedType() {
        return Arrival.edgeType();
    }
}
