package org.chronomatch.io.edge;

import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.Table;

/** Suricata can log a connection both as one flow record and as two of netflow, one each way. Then only the first is an edge. */
final class SuricataFlows {
    private static final int RECORDS_TO_TRUST_NETFLOW = 100_000;

    private final Table table;
    private final boolean isPartial;
    private final Consumer<String> notes;
    private boolean hasFlows;
    private boolean tookNetflow;

    /** A part of a longer stream cannot know what the others hold, and so only warns. */
    SuricataFlows(Table table, boolean isPartial, Consumer<String> notes) {
        this.table = table;
        this.isPartial = isPartial;
        this.notes = notes;
    }

    /** Whether a record of either kind is an edge. */
    boolean takes(Row row) {
        boolean isFlow = FlowLog.eventType(row).equals("flow");
        if (!isFlow && !hasFlows && !tookNetflow && !isPartial) {
            int[] records = {0};
            table.survey(other -> {
                hasFlows = FlowLog.eventType(other).equals("flow");
                return hasFlows || ++records[0] == RECORDS_TO_TRUST_NETFLOW;
            });
        }
        hasFlows |= isFlow;
        tookNetflow |= !isFlow && (!hasFlows || isPartial);
        if (hasFlows && tookNetflow) {
            String problem =
                    "connections are logged both as flow and as netflow, and so count several times; keep one kind, or give --label event_type and ask for [x:flow]";
            if (!isPartial) {
                throw BadRecord.fatal(problem);
            }
            notes.accept(problem);
        }
        return isFlow || tookNetflow;
    }
}
