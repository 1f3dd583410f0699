package org.chronomatch.flink.job;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.apache.flink.streaming.api.operators.AbstractStreamOperator;
import org.apache.flink.streaming.api.operators.OneInputStreamOperator;
import org.apache.flink.streaming.api.watermark.Watermark;
import org.apache.flink.streaming.runtime.streamrecord.StreamRecord;
import org.chronomatch.Event;
import org.chronomatch.flink.MatchEvent;

/** Merges the cells' events into one order of time. It has no checkpoints, and so serves only the embedded run. */
final class InTimeOrder extends AbstractStreamOperator<MatchEvent>
        implements OneInputStreamOperator<MatchEvent, MatchEvent> {
    private static final long serialVersionUID = 1L;
    private static final Comparator<StreamRecord<MatchEvent>> ORDER =
            Comparator.<StreamRecord<MatchEvent>>comparingLong(
                            record -> record.getValue().time())
                    .thenComparing(record -> record.getValue().type() == Event.Type.OCCUR);

    private final List<StreamRecord<MatchEvent>> waiting = new ArrayList<>();

    @Override
    public void processElement(StreamRecord<MatchEvent> element) {
        waiting.add(element.copy(element.getValue()));
    }

    @Override
    public void processWatermark(Watermark mark) throws Exception {
        waiting.sort(ORDER);
        int due = 0;
        while (due < waiting.size() && waiting.get(due).getTimestamp() <= mark.getTimestamp()) {
            output.collect(waiting.get(due++));
        }
        waiting.subList(0, due).clear();
        super.processWatermark(mark);
    }
}
