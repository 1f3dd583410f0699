package org.chronomatch.internal.count;

import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;

/** Counts the candidates of one edge that nothing unmapped depends on, mostly without reading them. */
final class LeafCounter extends SearchOperator {
    private final NeighbourLists lists = window.lists();
    private final int shortList = tuning.shortList();

    LeafCounter(Workspace workspace) {
        super(workspace);
    }

    int count(int frame, int edge, VertexConflicts conflicts) {
        Query query = match.query();
        int from = ranges.from(frame, edge);
        int to = ranges.to(frame, edge);
        boolean closed = Bits.has(match.closed(), edge);
        long siblings = query.siblings(edge) & match.mapped();
        int excluded = 0;
        if (query.hasConditionWith(edge, match.mapped())) {
            AccessPath exclusion = closed || siblings != 0 ? null : query.exclusion(edge);
            excluded = exclusion == null ? -1 : candidates.countExcluded(frame, edge, exclusion);
        }
        if (excluded < 0) {
            return closed ? countFitting(edge, from, to) : candidates.countNeighbours(frame, edge);
        }
        int fitting =
                to - from - excluded - countUsed(siblings, closed ? candidates.entries() : lists.entries(), from, to);
        if (closed || !conflicts.anyBound(match.freeEnd(edge), match)) {
            return fitting;
        }
        int taken = to - from > shortList ? countTakenFromTheirSide(frame, edge, to - from) : -1;
        if (taken < 0) {
            taken = to - from - match.countFree(lists.entries(), from, to);
            effort.scan(query, edge, to - from);
        }
        return fitting - taken;
    }

    /** The entries in a slice whose data edges some mapped edges have. */
    private int countUsed(long edges, long[] entries, int from, int to) {
        int used = 0;
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int position = match.position(Bits.first(rest));
            used += Entries.seek(entries, from, to, position + 1) - Entries.seek(entries, from, to, position);
        }
        return used;
    }

    private int countFitting(int edge, int from, int to) {
        int base = candidates.top();
        candidates.pushFitting(edge, from, to);
        int count = candidates.top() - base;
        candidates.popTo(base);
        return count;
    }

    /**
     * An edge from a hub to a bound vertex is in that vertex's own list too, which is likely far shorter. Returns -1 if
     * those lists together are no shorter than the hub's.
     */
    private int countTakenFromTheirSide(int frame, int edge, int budget) {
        Query query = match.query();
        int hubVertex = query.end(edge, ranges.anchor(edge));
        int hub = match.image(hubVertex);
        int lane = query.lane(edge, ranges.anchor(edge) ^ 1);
        long[] entries = lists.entries();
        int taken = 0;
        int read = 0;
        for (int vertex = 0; vertex < query.vertexCount(); vertex++) {
            if (vertex == hubVertex || !match.isBound(vertex)) {
                continue;
            }
            int bound = match.image(vertex);
            int from = Entries.seek(entries, lists.from(bound, lane), lists.to(bound, lane), ranges.low(frame, edge));
            int to = Entries.seek(entries, from, lists.to(bound, lane), ranges.high(frame, edge));
            read += to - from;
            if (read >= budget) {
                return -1;
            }
            for (int i = from; i < to; i++) {
                taken += Entries.neighbour(entries[i]) == hub ? 1 : 0;
            }
        }
        effort.scan(match.query(), edge, read);
        return taken;
    }
}
