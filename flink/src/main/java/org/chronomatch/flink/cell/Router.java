package org.chronomatch.flink.cell;

import static java.util.Objects.requireNonNull;

import java.util.BitSet;
import java.util.List;
import org.apache.flink.api.common.state.ListState;
import org.apache.flink.api.common.state.ListStateDescriptor;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.runtime.state.FunctionInitializationContext;
import org.apache.flink.runtime.state.FunctionSnapshotContext;
import org.apache.flink.streaming.api.checkpoint.CheckpointedFunction;
import org.apache.flink.streaming.api.functions.ProcessFunction;
import org.apache.flink.util.Collector;
import org.chronomatch.internal.grid.Grid;
import org.jspecify.annotations.Nullable;

/**
 * Sends each edge to its cells, or aside if it is late. Lateness is decided here, once, so that all cells agree. Flink
 * forgets watermarks at a restore, so this keeps its own.
 */
final class Router extends ProcessFunction<Arrival, Tuple2<Integer, Arrival>> implements CheckpointedFunction {
    private static final long serialVersionUID = 1L;

    private final Setup setup;
    private final int[] keys;
    private final BitSet cells = new BitSet();
    private long watermark = Long.MIN_VALUE;
    private transient @Nullable Grid grid;
    private transient @Nullable ListState<Long> watermarks;

    Router(Setup setup) {
        this.setup = setup;
        keys = setup.keys();
    }

    @Override
    public void initializeState(FunctionInitializationContext context) throws Exception {
        grid = setup.grid();
        watermarks =
                context.getOperatorStateStore().getUnionListState(new ListStateDescriptor<>("watermarks", Types.LONG));
        for (long stored : watermarks.get()) {
            watermark = Math.max(watermark, stored);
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
    }

    @Override
    public void snapshotState(FunctionSnapshotContext context) throws Exception {
        requireNonNull(watermarks).update(List.of(watermark));
    }

    @Override
    public void processElement(Arrival arrival, Context context, Collector<Tuple2<Integer, Arrival>> out) {
        watermark = Math.max(watermark, context.timerService().currentWatermark());
        if (setup.time().millis(arrival.edge().time()) <= watermark) {
            context.output(Setup.LATE, arrival.edge());
            return;
        }
        requireNonNull(grid).route(arrival.edge(), cells);
        for (int cell = cells.nextSetBit(0); cell >= 0; cell = cells.nextSetBit(cell + 1)) {
            out.collect(Tuple2.of(keys[cell], arrival));
        }
    }
}
