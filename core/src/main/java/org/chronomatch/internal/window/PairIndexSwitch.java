package org.chronomatch.internal.window;

import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Tuning;

/**
 * Starts the indexes by neighbour once searches have lost more, in scanning the lists of two busy vertices for the edges
 * between them, than the indexes would have cost. Most patterns never close an edge between two hubs, and never pay.
 */
public final class PairIndexSwitch {
    /** What it costs to enter an edge at a busy vertex and remove it again, in short lists scanned. */
    private static final int PRICE = 4;

    private final Window window;
    private final long pricePerEdge;
    private boolean waiting;
    private long lastScanned;
    private long lastEdges;
    private long balance;

    public PairIndexSwitch(Window window, Tuning tuning) {
        this.window = window;
        pricePerEdge = (long) PRICE * tuning.shortList();
        waiting = tuning.uses(Optimization.PAIR_INDEXES);
    }

    /** Takes the total so far of such entries scanned. Call only while no thread searches. */
    public void review(long scanned) {
        if (!waiting || scanned == lastScanned) {
            return;
        }
        long edges = window.values().edgesFromBusyVertices();
        balance = Math.max(0, balance - pricePerEdge * (edges - lastEdges)) + scanned - lastScanned;
        lastScanned = scanned;
        lastEdges = edges;
        if (balance > pricePerEdge * Math.min(edges, window.end() - window.historyStart())) {
            window.values().indexPairs();
            waiting = false;
        }
    }
}
