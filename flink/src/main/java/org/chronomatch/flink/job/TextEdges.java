package org.chronomatch.flink.job;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.connector.file.src.reader.SimpleStreamFormat;
import org.apache.flink.connector.file.src.reader.StreamFormat;
import org.apache.flink.core.fs.FSDataInputStream;
import org.chronomatch.batch.InputChecks;
import org.chronomatch.flink.cell.EdgeTypes;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.graph.Edge;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.edge.EdgeInput;
import org.chronomatch.io.edge.ReadContext;
import org.chronomatch.io.edge.VertexFile;
import org.chronomatch.io.row.TypeTallies;
import org.chronomatch.io.time.Timeline;
import org.chronomatch.language.Rule;
import org.chronomatch.options.ValueOptions;
import org.chronomatch.runtime.check.Requirements;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads edges on the cluster with the command line's readers: from a file of any text format, or from a Kafka record. */
final class TextEdges extends SimpleStreamFormat<Edge> implements DeserializationSchema<Edge> {
    private static final long serialVersionUID = 1L;
    private static final Logger LOG = LoggerFactory.getLogger(TextEdges.class);
    private static final int MAX_LOGGED = 1000;

    private final List<StoredRule> rules;
    private final EventTime time;
    private final Map<String, String> columns;
    private final ValueOptions values;
    private final boolean skipBad;
    private transient @Nullable Shared shared;
    private transient org.apache.flink.metrics.@Nullable Counter badRecords;

    /** What all readings in one task share. */
    private record Shared(InputOptions options, InputChecks checks, VertexFile vertices, TypeTallies tallies) {}

    /** @param columns the columns of source, target, time and label, where they are given */
    TextEdges(
            List<StoredRule> rules, EventTime time, Map<String, String> columns, ValueOptions values, boolean skipBad) {
        this.rules = rules;
        this.time = time;
        this.columns = columns;
        this.values = values;
        this.skipBad = skipBad;
    }

    /** Refuses options that are wrong, before the job starts. */
    InputOptions options() {
        return shared().options();
    }

    private Shared shared() {
        if (shared == null) {
            List<Rule> read = rules.stream().map(StoredRule::toRule).toList();
            InputOptions options = new InputOptions(
                    columns.get("source"),
                    columns.get("target"),
                    columns.get("time"),
                    columns.get("label"),
                    null,
                    columns.get("time-format"),
                    values.zone(),
                    null,
                    values.decimalMark(),
                    Map.of(),
                    values.types(),
                    null,
                    Requirements.anyDeclaresEdges(read));
            Set<String> logged = new HashSet<>();
            InputChecks checks = new InputChecks(read, note -> {
                if (logged.size() < MAX_LOGGED && logged.add(note)) {
                    LOG.info(note);
                }
            });
            shared = new Shared(options, checks, checks.loadVertices(options), new TypeTallies());
        }
        return shared;
    }

    private ReadContext context() {
        ReadContext.Rejects count = (input, line, problem, record) ->
                Optional.ofNullable(badRecords).ifPresent(counter -> counter.inc());
        return new ReadContext(
                        shared().options(),
                        shared().vertices(),
                        Timeline.of(time.scale(), time.dates()),
                        shared().checks())
                .skippingTo(skipBad ? count : null);
    }

    private static @Nullable Edge next(EdgeInput input) {
        try {
            return input.next();
        } catch (InputException bad) {
            throw bad.withSkipHint();
        }
    }

    @Override
    public StreamFormat.Reader<Edge> createReader(Configuration config, FSDataInputStream stream) {
        EdgeInput input = new EdgeInput(Source.of("the file", stream), Source.Progress.NONE, context());
        return new StreamFormat.Reader<>() {
            @Override
            public @Nullable Edge read() {
                return next(input);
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
        Source source =
                Source.of("a Kafka record", new ByteArrayInputStream(Lines.asOneLine(record)), Source.Kind.JSON_LINES);
        try (EdgeInput input = new EdgeInput(
                source,
                Source.Progress.NONE,
                context().remembering(shared().tallies()).unnumbered())) {
            return next(input);
        }
    }

    @Override
    public boolean isEndOfStream(Edge next) {
        return false;
    }

    @Override
    public TypeInformation<Edge> getProducedType() {
        return EdgeTypes.edge();
    }
}
