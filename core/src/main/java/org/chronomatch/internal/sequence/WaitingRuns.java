package org.chronomatch.internal.sequence;

import java.util.Arrays;
import org.chronomatch.internal.table.Tuple;
import org.chronomatch.internal.table.TupleTable;
import org.jspecify.annotations.Nullable;

/** Runs in lists, by what they ask of their next edge. */
final class WaitingRuns {
    private final TupleTable lists;
    private @Nullable SequenceRun[] heads = new SequenceRun[0];

    WaitingRuns(Tuple like) {
        lists = new TupleTable(like, () -> 0);
    }

    /** The first of the runs with a key, or null. The others follow as {@link SequenceRun#next}. */
    @Nullable
    SequenceRun first(Tuple key) {
        int list = lists.find(key);
        return list == TupleTable.ABSENT ? null : heads[list];
    }

    void add(Tuple key, SequenceRun run) {
        run.list = lists.numberOf(key);
        heads = run.list < heads.length ? heads : Arrays.copyOf(heads, lists.capacity());
        run.next = heads[run.list];
        if (run.next != null) {
            run.next.previous = run;
        }
        heads[run.list] = run;
    }

    /** Does nothing to a run that is not waiting. */
    void remove(SequenceRun run) {
        if (run.list == SequenceRun.NOT_WAITING) {
            return;
        }
        if (run.next != null) {
            run.next.previous = run.previous;
        }
        if (run.previous != null) {
            run.previous.next = run.next;
        } else if ((heads[run.list] = run.next) == null) {
            lists.remove(run.list);
        }
        run.list = SequenceRun.NOT_WAITING;
        run.previous = null;
        run.next = null;
    }

    long bytes() {
        return lists.bytes() + (long) Integer.BYTES * heads.length;
    }
}
