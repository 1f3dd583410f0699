package org.chronomatch.internal.count;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;

/** Binds the vertices of a search while its edges stay as lists of candidates, which {@link TimeBounds} keeps consistent. */
final class Binder extends SearchOperator {
    private final TimeBounds bounds;

    Binder(Workspace workspace, TimeBounds bounds) {
        super(workspace);
        this.bounds = bounds;
    }

    /** Prepares frame 0 of a search that has been begun; false if some edge has no candidate. */
    boolean start(long unmapped) {
        long reached = unmapped & (match.closed() | match.frontier());
        return attach(0, reached, reached, unmapped)
                && (match.mapped() == 0 || bounds.settleMapped(0, Bits.first(match.mapped()), unmapped));
    }

    /**
     * Binds the free end of an edge to the vertex of a run on the stack, which becomes the edge's slice. The caller unbinds
     * it and pops the stack, even if this gives false because some edge of the part is left with no candidate.
     */
    boolean bindRun(int frame, int edge, int from, int to, long part) {
        int vertex = match.freeEnd(edge);
        long others = Bits.without(match.query().incident(vertex), edge);
        long unopened = others & ~match.frontier();
        match.bind(vertex, Entries.neighbour(candidates.entries()[from]));
        ranges.setSlice(frame, edge, from, to);
        return open(frame, others, unopened) && settleAll(frame, match.query().incident(vertex), part);
    }

    /** Gives slices to edges that have just had an end bound, and settles them; {@code unopened} are those that had none. */
    boolean attach(int frame, long edges, long unopened, long part) {
        return open(frame, edges, unopened) && settleAll(frame, edges, part);
    }

    private boolean open(int frame, long edges, long unopened) {
        if (ranges.openAll(frame, unopened) >= 0) {
            return false;
        }
        for (long rest = edges & match.closed(); rest != 0; rest &= rest - 1) {
            int base = candidates.top();
            candidates.pushParallel(frame, Bits.first(rest));
            if (candidates.top() == base) {
                return false;
            }
            ranges.setSlice(frame, Bits.first(rest), base, candidates.top());
        }
        return true;
    }

    private boolean settleAll(int frame, long edges, long part) {
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            if (!bounds.settle(frame, Bits.first(rest), part)) {
                return false;
            }
        }
        return true;
    }
}
