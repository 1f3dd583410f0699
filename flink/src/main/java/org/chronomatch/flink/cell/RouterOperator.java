package org.chronomatch.flink.cell;

import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.operators.ProcessOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.chronomatch.runtime.state.SequencedEdge;

/** Runs a {@link Router}, and lets it speak last, just before the watermark that ends the stream. */
final class RouterOperator extends ProcessOperator<SequencedEdge, Tuple2<Integer, SequencedEdge>> {
    private static final long serialVersionUID = 1L;

    RouterOperator(Router router) {
        super(router);
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        if (mark.getTimestamp() == Long.MAX_VALUE) {
            ((Router) userFunction).endOfStream().forEach(element -> output.collect(new StreamRecord<>(element)));
        }
        super.processWatermark(mark);
    }
}
