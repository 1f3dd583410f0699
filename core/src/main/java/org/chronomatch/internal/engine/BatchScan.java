package org.chronomatch.internal.engine;

import org.chronomatch.column.EdgeBatch;
import org.chronomatch.internal.plan.RoleTests;

/** Finds the rows of a batch that can play a part in the pattern, and their roles. The rows that it keeps are numbered from 0. */
final class BatchScan {
    private final RoleTests tests;

    /** For each row of the batch, its roles along its direction and against it. */
    private long[] forward = new long[0];

    private long[] backward = new long[0];
    private int[] keptRows = new int[0];

    BatchScan(RoleTests tests) {
        this.tests = tests;
    }

    /** Returns how many rows it keeps. */
    int run(EdgeBatch batch) {
        if (keptRows.length < batch.size()) {
            resize(batch.size());
        }
        tests.find(batch, false, forward);
        if (tests.hasUndirectedKinds()) {
            tests.find(batch, true, backward);
        }
        int count = 0;
        for (int row = 0; row < batch.size(); row++) {
            keptRows[count] = row;
            count += (forward[row] | backwardRoles(row)) != 0 ? 1 : 0;
        }
        return count;
    }

    /** Lets go of the room that a large batch has taken, which hundreds of rules could not each keep. */
    void end() {
        if (keptRows.length > 1) {
            resize(1);
        }
    }

    private void resize(int rows) {
        keptRows = new int[rows];
        forward = new long[rows];
        backward = new long[tests.hasUndirectedKinds() ? rows : 0];
    }

    int row(int kept) {
        return keptRows[kept];
    }

    long forwardRoles(int row) {
        return forward[row];
    }

    long backwardRoles(int row) {
        return backward.length == 0 ? 0 : backward[row];
    }
}
