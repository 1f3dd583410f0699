package org.chronomatch.flink;

import java.time.Duration;
import java.util.List;
import java.util.function.Consumer;
import org.apache.flink.api.common.eventtime.WatermarkStrategy;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.chronomatch.flink.cell.Admitted;
import org.chronomatch.flink.cell.EdgeTypes;
import org.chronomatch.flink.cell.EventTime;
import org.chronomatch.flink.cell.RunSettings;
import org.chronomatch.flink.cell.Setup;
import org.chronomatch.flink.cell.Timing;
import org.chronomatch.flink.cell.VertexTable;
import org.chronomatch.frontend.Detail;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.EventWriter;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Ties;
import org.chronomatch.runtime.order.Duplicates;
import org.chronomatch.runtime.order.Ticks;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;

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

    private static final Span DEFAULT_JUMP = Span.of(Duration.ofDays(365));

    private final Settings settings;

    /** All that can be set. A copy is changed, and then never again. */
    private static final class Settings {
        Rule rule;
        TimeScale scale = TimeScale.SECONDS;
        int cells = DEFAULT_CELLS;
        boolean expirations;
        int evidence;
        long until = Long.MIN_VALUE;
        Span maxJump = DEFAULT_JUMP;
        int confirmations = 2;

        @Nullable
        Duration flushAfter;

        boolean dedupes;
        long workBudget;
        long memoryBudget;
        boolean acceptsChangedRule;

        Settings(Rule rule) {
            this.rule = rule;
        }

        Settings copy() {
            Settings copy = new Settings(rule);
            copy.scale = scale;
            copy.cells = cells;
            copy.expirations = expirations;
            copy.until = until;
            copy.evidence = evidence;
            copy.maxJump = maxJump;
            copy.confirmations = confirmations;
            copy.flushAfter = flushAfter;
            copy.dedupes = dedupes;
            copy.workBudget = workBudget;
            copy.memoryBudget = memoryBudget;
            copy.acceptsChangedRule = acceptsChangedRule;
            return copy;
        }

        EventTime time() {
            return new EventTime(scale.unit(), scale.fractionDigits(), false);
        }

        Setup setup() {
            return new Setup(
                    StoredRule.of(rule),
                    time(),
                    cells,
                    new RunSettings(
                            new Detail(expirations, evidence, false),
                            EventWriter.Format.JSONL,
                            until,
                            VertexTable.NONE,
                            workBudget,
                            memoryBudget,
                            acceptsChangedRule));
        }

        Timing timing() {
            return new Timing(
                    time(),
                    null,
                    Ticks.of(maxJump, scale),
                    confirmations,
                    flushAfter,
                    dedupes ? Duplicates.windowOf(List.of(rule), scale) : 0);
        }
    }

    /** The events, and the edges that came after the watermark had passed them. */
    public record Result(DataStream<MatchEvent> events, DataStream<Edge> lateEdges) {}

    private FlinkMatcher(Settings settings) {
        this.settings = settings;
        settings.setup().grid();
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
        return new FlinkMatcher(new Settings(rule));
    }

    /** The type of a stream of edges, for sources and {@code returns(...)}, so that Flink needs no Kryo. */
    public static TypeInformation<Edge> edgeType() {
        return EdgeTypes.edge();
    }

    /**
     * Into how many cells the work is divided: up to 256, and 16 by default. It bounds the useful parallelism, and is fixed for
     * a savepoint.
     */
    public FlinkMatcher cells(int cells) {
        return with(next -> next.cells = cells);
    }

    /** What the edges' times stand for. By default, whole seconds. */
    public FlinkMatcher timeScale(TimeScale scale) {
        return with(next -> next.scale = scale);
    }

    /** Whether there are expire events too. By default there are not. */
    public FlinkMatcher expirations(boolean expirations) {
        return with(next -> next.expirations = expirations);
    }

    /** Gives the events of groups up to so many edges as evidence, and their peaks. By default they have neither. */
    public FlinkMatcher evidence(int edges) {
        if (edges < 1) {
            throw new IllegalArgumentException("the number of edges must be at least 1, not " + edges);
        }
        return with(next -> next.evidence = edges);
    }

    /** The time, in ticks, that the clock has reached when a bounded stream ends. By default, that of its last edge. */
    public FlinkMatcher until(long time) {
        return with(next -> next.until = time);
    }

    /** Whether to keep just one match for each set of data edges. */
    public FlinkMatcher unique(boolean unique) {
        return with(next -> next.rule = next.rule.withUnique(unique));
    }

    /** How the order treats equal times. By default, strictly. */
    public FlinkMatcher ties(Ties ties) {
        return with(next -> next.rule = next.rule.withTies(ties));
    }

    /**
     * How far past its partition's newest edge one may be and still move the {@link #watermarks}, and how many in a row that
     * are further do so all the same. By default 365 days, and 2. Such an edge is not lost, but waits for the clock.
     */
    public FlinkMatcher maxJump(Span maxJump, int confirmations) {
        TimePolicy.checkJump(maxJump, confirmations);
        return with(next -> {
            next.maxJump = maxJump;
            next.confirmations = confirmations;
        });
    }

    /** Matches the edges that wait once the whole stream has been idle for so long. By default they wait for a later edge. */
    public FlinkMatcher flushAfter(Duration silence) {
        return with(next -> next.flushAfter = silence);
    }

    /** Whether an edge is dropped if one with its id was accepted less than a window from it. By default it is not. */
    public FlinkMatcher dedupe(boolean dedupe) {
        return with(next -> next.dedupes = dedupe);
    }

    /**
     * The steps of search that a cell may take in a burst, of which each edge earns a thousandth back. A cell that runs out is
     * suspended, which the log and the gauge {@code suspendedCells} show, until a restore with more. By default, any number.
     */
    public FlinkMatcher workBudget(long steps) {
        checkBudget(steps);
        return with(next -> next.workBudget = steps);
    }

    /** The bytes that a cell may hold on the heap, past which it is suspended in the same way. By default, any number. */
    public FlinkMatcher memoryBudget(long bytes) {
        checkBudget(bytes);
        return with(next -> next.memoryBudget = bytes);
    }

    private static void checkBudget(long budget) {
        if (budget < 1) {
            throw new IllegalArgumentException("the budget must be at least 1, not " + budget);
        }
    }

    /** Whether a state is restored although it lacks edges that the rule needs since it was changed. By default that is refused. */
    public FlinkMatcher acceptChangedRule(boolean accept) {
        return with(next -> next.acceptsChangedRule = accept);
    }

    private FlinkMatcher with(Consumer<Settings> change) {
        Settings next = settings.copy();
        change.accept(next);
        return new FlinkMatcher(next);
    }

    /** Timestamps from the edges' times, and watermarks that wait so long for edges out of order. */
    public WatermarkStrategy<Edge> watermarks(Duration lateness) {
        return settings.timing().watermarks(lateness);
    }

    /** Adds the operators to a stream that has {@link #watermarks}, or others in milliseconds of the edges' time. */
    public Result match(DataStream<Edge> edges) {
        Setup setup = settings.setup();
        List<StoredRule> rules = List.of(setup.rule());
        Admitted admitted = Admitted.of(
                edges,
                edges.getParallelism(),
                settings.timing(),
                rules,
                false,
                "chronomatch-" + setup.rule().name() + "-clock");
        Setup.Streams<MatchEvent> streams = setup.match(
                admitted.edges(),
                admitted.routers(),
                rules,
                MatchEvent.typeInformation(),
                (phase, type, pattern, time, vertices, text) -> new MatchEvent(type, pattern, time, vertices, text));
        return new Result(streams.events(), admitted.late().union(streams.late()));
    }
}
