package org.chronomatch.flink.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.api.java.tuple.Tuple2;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.chronomatch.flink.MatchEvent;
import org.chronomatch.runtime.match.Phase;

/** Merges the cells' events into one order of time. It has no checkpoints, and so serves only the embedded run. */
final class InTimeOrder extends AbstractStreamOperator<MatchEvent>
        implements OneInputStreamOperator<Tuple2<Phase, MatchEvent>, MatchEvent> {
    private static final long serialVersionUID = 1L;
    private static final Comparator<StreamRecord<Tuple2<Phase, MatchEvent>>> ORDER =
            Comparator.<StreamRecord<Tuple2<Phase, MatchEvent>>>comparingLong(
                            record -> record.getValue().f1.time())
                    .thenComparing(record -> record.getValue().f0);

    private final List<StreamRecord<Tuple2<Phase, MatchEvent>>> waiting = new ArrayList<>();

    @Override
    public void processElement(StreamRecord<Tuple2<Phase, MatchEvent>> element) {
        waiting.add(element.copy(element.getValue()));
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        waiting.sort(ORDER);
        int due = 0;
        while (due < waiting.size() && waiting.get(due).getTimestamp() <= mark.getTimestamp()) {
            StreamRecord<Tuple2<Phase, MatchEvent>> next = waiting.get(due++);
            output.collect(next.replace(next.getValue().f1));
        }
        waiting.subList(0, due).clear();
        super.processWatermark(mark);
    }
}
