package org.chronomatch.flink.cell;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.state.OperatorStateStore;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.metrics.Counter;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.chronomatch.graph.Edge;
import org.chronomatch.grid.Grid;
import org.chronomatch.runtime.check.Skip;
import org.chronomatch.runtime.check.ValueChecks;
import org.chronomatch.runtime.state.Fact;
import org.chronomatch.runtime.state.SequencedEdge;
import org.chronomatch.runtime.state.StoredRule;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Sends each edge to its cells, or aside if it is late, or nowhere if the rule cannot use it. Both are decided here, once,
 * so that all cells agree. Flink forgets watermarks at a restore, so this keeps its own.
 */
final class Router extends ProcessFunction<SequencedEdge, Tuple2<Integer, SequencedEdge>>
        implements CheckpointedFunction {
    private static final long serialVersionUID = 1L;

    private static final Logger LOG = LoggerFactory.getLogger(Router.class);

    /** The position of a record that only says at what time the stream has ended. */
    static final long END_OF_STREAM = -1;

    private final Setup setup;
    private final int[] keys;
    private final BitSet cells = new BitSet();
    private long watermark = Long.MIN_VALUE;
    private long newest = Long.MIN_VALUE;
    private transient @Nullable Grid grid;
    private transient @Nullable ValueChecks checks;
    private transient @Nullable Counter skipped;
    private transient @Nullable ListState<Long> watermarks;
    private transient @Nullable ListState<Long> newestTimes;

    Router(Setup setup) {
        this.setup = setup;
        keys = setup.keys();
    }

    @Override
    public void open(OpenContext context) {
        checks = new ValueChecks(
                List.of(setup.rule().toRule()),
                setup.time().scale(),
                setup.vertices().open());
        skipped = getRuntimeContext().getMetricGroup().counter("skippedEdges");
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        grid = setup.grid();
        watermarks =
                context.getOperatorStateStore().getUnionListState(new ListStateDescriptor<>("watermarks", Types.LONG));
        for (long stored : watermarks.get()) {
            watermark = Math.max(watermark, stored);
        }
        newestTimes =
                context.getOperatorStateStore().getUnionListState(new ListStateDescriptor<>("newest", Types.LONG));
        for (long stored : newestTimes.get()) {
            newest = Math.max(newest, stored);
        }
        ListState<String> layouts =
                context.getOperatorStateStore().getUnionListState(new ListStateDescriptor<>("layout", Types.STRING));
        String layout = grid + ", in 10^-" + setup.time().fractionDigits() + " "
                + setup.time().unit();
        for (String stored : layouts.get()) {
            if (!stored.equals(layout)) {
                throw new IllegalStateException(
                        "the state of '" + setup.rule().name() + "' is laid out as " + stored + ", and not as " + layout
                                + "; restore it with the same pattern, cells and unit of time, or rename the rule to start afresh");
            }
        }
        layouts.update(List.of(layout));
        recordRule(context.getOperatorStateStore());
    }

    /** The cells hold only the edges that the rule could use, so a rule with another meaning may lack some for a window. */
    private void recordRule(OperatorStateStore store) throws Exception {
        ListState<byte[]> rules = store.getUnionListState(
                new ListStateDescriptor<>("rule", PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
        Fact present = setup.rule().toFact();
        for (byte[] stored : rules.get()) {
            StoredRule earlier = StoredRule.of(Fact.fromBytes(present.key().toBytes(), stored));
            if (!earlier.toRule().equals(setup.rule().toRule())) {
                LOG.warn(
                        "the state of '{}' was saved under a rule with another meaning, so it may miss matches for one window",
                        earlier.name());
            }
        }
        rules.update(List.of(present.valuesToBytes()));
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        requireNonNull(watermarks).update(List.of(watermark));
        requireNonNull(newestTimes).update(List.of(newest));
    }

    @Override
    public void processElement(SequencedEdge arrival, Context context, Collector<Tuple2<Integer, SequencedEdge>> out) {
        watermark = Math.max(watermark, context.timerService().currentWatermark());
        if (setup.time().millis(arrival.edge().time()) <= watermark) {
            context.output(Setup.LATE, arrival.edge());
            return;
        }
        newest = Math.max(newest, arrival.time());
        for (Skip skip : requireNonNull(checks).skipsOf(arrival.edge())) {
            count(skip, arrival.edge());
            return;
        }
        requireNonNull(grid).route(arrival.edge(), cells);
        for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
            out.collect(Tuple2.of(keys[cell], arrival));
        }
    }

    /** The last watermark is past all times, so a cell that has to decide matches is told where the clock really stopped. */
    List<Tuple2<Integer, SequencedEdge>> endOfStream() {
        SequencedEdge end = new SequencedEdge(Edge.ofRecord(Math.max(newest, setup.until())), END_OF_STREAM);
        return IntStream.range(0, requireNonNull(grid).looksAhead() ? grid.cells() : 0)
                .mapToObj(cell -> Tuple2.of(keys[cell], end))
                .toList();
    }

    private void count(Skip skip, Edge edge) {
        if (requireNonNull(skipped).getCount() == 0) {
            LOG.warn(
                    "the edge {} is skipped: {}. Further skips are only counted, in skippedEdges",
                    edge,
                    skip.problem());
        }
        skipped.inc();
    }
}
