package org.chronomatch.internal.search;

import java.util.List;
import org.chronomatch.internal.plan.AntiJoinPlan;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.Window;

/**
 * Tells whether a match can be extended by the inner pattern of a {@code NOT EXISTS}. It searches in a workspace of its
 * own, from the match's edges outward, and stops at the first extension.
 */
final class AbsenceCheck {
    private final Workspace inner;
    private final Window window;
    private final PartialMatch match;
    private final Ranges ranges;
    private final Candidates candidates;
    /** The positions that fit one window with all of the match. */
    private int low;

    private int high;

    AbsenceCheck(Workspace outer) {
        inner = outer.nested();
        window = inner.window();
        match = inner.match();
        ranges = inner.ranges();
        candidates = inner.candidates();
    }

    /** Also true if the search was halted, so that nothing is reported which has not been checked. */
    boolean rulesOut(int query, PartialMatch found) {
        long length = inner.plan().window();
        int oldest = found.oldestPosition();
        int newest = found.newestPosition();
        // One match after another has nearly the same bounds.
        low = window.firstAtLeastNear(low, window.start(), oldest, window.time(newest), 1 - length);
        high = window.firstAtLeastNear(high, newest, window.end(), window.time(oldest), length);
        List<AntiJoinPlan> antiJoins = inner.plan().antiJoins(query);
        for (int i = 0; i < antiJoins.size(); i++) {
            if (passesGuards(antiJoins.get(i), found) && canExtend(antiJoins.get(i), found)) {
                inner.statistics().add(Statistic.MATCHES_RULED_OUT, 1);
                return true;
            }
        }
        return inner.effort().isHalted();
    }

    private static boolean passesGuards(AntiJoinPlan antiJoin, PartialMatch found) {
        for (int i = 0; i < antiJoin.guards().size(); i++) {
            if (!antiJoin.guards().get(i).holds(found)) {
                return false;
            }
        }
        return true;
    }

    private boolean canExtend(AntiJoinPlan antiJoin, PartialMatch found) {
        inner.beginNested(antiJoin.query());
        for (int vertex = 0; vertex < found.query().vertexCount(); vertex++) {
            match.bind(vertex, found.image(vertex));
        }
        for (int edge = 0; edge < found.query().edgeCount(); edge++) {
            match.map(edge, found.position(edge));
        }
        return extend(antiJoin.innerEdges());
    }

    /** Ranges are worked out anew at each level, so all of it takes one frame. */
    private boolean extend(long unmapped) {
        inner.effort().visitNode();
        long reached = unmapped & (match.closed() | match.frontier());
        for (long rest = reached; rest != 0; rest &= rest - 1) {
            narrow(Bits.first(rest));
        }
        if (inner.effort().isHalted() || ranges.openAll(0, reached) >= 0) {
            return false;
        }
        if (Bits.atMostOne(unmapped)) {
            return candidates.hasAny(0, Bits.first(unmapped));
        }
        long closed = unmapped & match.closed();
        return tryEach(closed != 0 ? ranges.narrowest(0, closed) : ranges.mostSelective(0, reached), unmapped);
    }

    private void narrow(int edge) {
        Query query = match.query();
        int from = low;
        int to = high;
        for (long rest = query.order().related(edge) & match.mapped(); rest != 0; rest &= rest - 1) {
            int position = match.position(Bits.first(rest));
            if (Bits.has(query.order().earlier(edge), Bits.first(rest))) {
                from = Math.max(from, window.after(position));
            } else {
                to = Math.min(to, window.rank(position));
            }
        }
        ranges.setRange(0, edge, from, Math.max(from, to));
        for (Query.Lag lag : query.lags(edge)) {
            int other = lag.from() == edge ? lag.to() : lag.from();
            if (Bits.has(match.mapped(), other)) {
                ranges.applyLag(0, lag, other);
            }
        }
    }

    private boolean tryEach(int edge, long unmapped) {
        boolean closed = Bits.has(match.closed(), edge);
        int freeEnd = match.freeEnd(edge);
        int base = candidates.top();
        if (closed) {
            candidates.pushParallel(0, edge);
        } else {
            candidates.pushNeighbours(0, edge);
        }
        boolean found = false;
        for (int i = base, limit = candidates.top();
                i < limit && !found && !inner.effort().isHalted();
                i++) {
            long entry = candidates.entries()[i];
            if (!closed) {
                match.bind(freeEnd, Entries.neighbour(entry));
            }
            match.map(edge, Entries.position(entry));
            found = extend(Bits.without(unmapped, edge));
            match.unmap(edge);
            if (!closed) {
                match.unbind(freeEnd);
            }
        }
        candidates.popTo(base);
        return found;
    }
}
