package org.chronomatch.flink;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.chronomatch.flink.cell.EdgeTypes;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.flink.cell.Setup;
import org.chronomatch.flink.cell.VertexTable;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.state.StoredRule;

/**
 * Matches a pattern on Flink. Immutable; each setting returns a new one.
 *
 * <pre>{@code
 * FlinkMatcher ring = FlinkMatcher.of("ring", text).cells(16);
 * FlinkMatcher.Result result = ring.match(edges.assignTimestampsAndWatermarks(ring.watermarks(Duration.ofSeconds(5))));
 * result.events().map(MatchEvent::text).print();
 * }</pre>
 *
 * <p>Watermarks drive the clock. Edges of equal time are taken in order of their ids, numbers first, and then of their
 * ends, so every run gives the same events. The events of one cell come in order of time; those of different cells do
 * not. The pattern is given as text, because it has to travel to the cluster.
 */
public final class FlinkMatcher {
    private static final int DEFAULT_CELLS = 16;

    private final Setup setup;

    /** The events, and the edges that came after the watermark had passed them. */
    public record Result(DataStream<MatchEvent> events, DataStream<Edge> lateEdges) {}

    private FlinkMatcher(Setup setup) {
        this.setup = setup;
        setup.grid();
    }

    /**
     * Starts from a pattern's text. The name is that of its events and of its operators' ids, so keep it across restores.
     *
     * @throws org.chronomatch.pattern.PatternException if the text is no pattern with a window
     */
    public static FlinkMatcher of(String name, String text) {
        return of(Rule.parse(name, text));
    }

    /**
     * Starts from a rule, with its parameters and options.
     *
     * @throws IllegalArgumentException if it has no window, or was built in code and so has no text to send
     */
    public static FlinkMatcher of(Rule rule) {
        if (rule.text().isEmpty()) {
            throw new IllegalArgumentException(
                    "a rule that was built in code cannot travel to a cluster; parse one from text");
        }
        return of(StoredRule.of(rule), new EventTime(TimeUnit.SECONDS, 0, false), DEFAULT_CELLS, false, Long.MIN_VALUE);
    }

    private static FlinkMatcher of(StoredRule rule, EventTime time, int cells, boolean expirations, long until) {
        return new FlinkMatcher(
                new Setup(rule, time, cells, expirations, EventWriter.Format.JSONL, until, VertexTable.NONE));
    }

    /** The type of a stream of edges, for sources and {@code returns(...)}, so that Flink needs no Kryo. */
    public static TypeInformation<Edge> edgeType() {
        return EdgeTypes.edge();
    }

    /** Into how many cells the work is divided: up to 256, and 16 by default. It bounds the useful parallelism, and is fixed for a savepoint. */
    public FlinkMatcher cells(int cells) {
        return of(setup.rule(), setup.time(), cells, setup.expirations(), setup.until());
    }

    /** What the edges' times stand for. By default, whole seconds. */
    public FlinkMatcher timeScale(TimeScale scale) {
        return of(
                setup.rule(),
                new EventTime(scale.unit(), scale.fractionDigits(), false),
                setup.cells(),
                setup.expirations(),
                setup.until());
    }

    /** Whether there are expire events too. By default there are not. */
    public FlinkMatcher expirations(boolean expirations) {
        return of(setup.rule(), setup.time(), setup.cells(), expirations, setup.until());
    }

    /** The time, in ticks, that the clock has reached when a bounded stream ends. By default, that of its last edge. */
    public FlinkMatcher until(long time) {
        return of(setup.rule(), setup.time(), setup.cells(), setup.expirations(), time);
    }

    /** Whether to keep just one match for each set of data edges. */
    public FlinkMatcher unique(boolean unique) {
        return with(unique, setup.rule().ties());
    }

    /** How the order treats equal times. By default, strictly. */
    public FlinkMatcher ties(Ties ties) {
        return with(setup.rule().unique(), ties);
    }

    private FlinkMatcher with(boolean unique, Ties ties) {
        Rule rule = setup.rule().toRule().withUnique(unique).withTies(ties);
        return of(StoredRule.of(rule), setup.time(), setup.cells(), setup.expirations(), setup.until());
    }

    /** Timestamps from the edges' times, and watermarks that wait so long for edges out of order. */
    public WatermarkStrategy<Edge> watermarks(Duration lateness) {
        return setup.time().watermarks(lateness);
    }

    /** Adds the operators to a stream that has {@link #watermarks}, or others in milliseconds of the edges' time. */
    public Result match(DataStream<Edge> edges) {
        return setup.match(
                edges.map(EdgeTypes::placedById, EdgeTypes.sequenced()).setParallelism(edges.getParallelism()),
                List.of(setup.rule()),
                Result::new,
                MatchEvent.typeInformation(),
                (phase, type, pattern, time, vertices, text) -> new MatchEvent(type, pattern, time, vertices, text));
    }
}
