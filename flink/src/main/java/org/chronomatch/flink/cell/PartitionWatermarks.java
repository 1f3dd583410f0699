package org.chronomatch.flink.cell;

import org.apache.flink.api.common.eventtime.WatermarkGenerator;
import org.apache.flink.api.common.eventtime.WatermarkOutput;
import org.chronomatch.graph.Edge;
import org.chronomatch.runtime.order.TimestampOutlierDetector;

/** The watermarks of one partition. Flink keeps no state for them, so after each restore the next edge is the first. */
final class PartitionWatermarks implements WatermarkGenerator<Edge> {
    private final Timing timing;
    private final long latenessMillis;
    private final TimestampOutlierDetector guard;

    PartitionWatermarks(Timing timing, long latenessMillis) {
        this.timing = timing;
        this.latenessMillis = latenessMillis;
        guard = timing.newGuard();
    }

    @Override
    public void onEvent(Edge edge, long timestamp, WatermarkOutput output) {
        guard.judge(edge.time());
    }

    @Override
    public void onPeriodicEmit(WatermarkOutput output) {
        if (guard.newest() != TimestampOutlierDetector.NO_TIME
                && (guard.isSettled() || timing.isPlausible(guard.newest()))) {
            output.emitWatermark(new org.apache.flink.api.common.eventtime.Watermark(
                    timing.time().millis(guard.newest()) - latenessMillis - 1));
        }
    }
}
