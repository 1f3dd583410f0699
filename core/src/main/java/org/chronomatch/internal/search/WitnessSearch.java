package org.chronomatch.internal.search;

import java.util.function.Predicate;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/**
 * Tells whether some further edges can be mapped, and stops at the first way. It has a workspace of its own, so it can run in the
 * middle of another search, to which it is charged and with which it halts.
 */
public final class WitnessSearch {
    private final Workspace inner;
    private final Window window;
    private final PartialMatch match;
    private final Ranges ranges;
    private final Candidates candidates;
    private int low;
    private int high;
    private @Nullable Predicate<PartialMatch> test;

    public WitnessSearch(Workspace outer) {
        inner = outer.nested();
        window = inner.window();
        match = inner.match();
        ranges = inner.ranges();
        candidates = inner.candidates();
    }

    /** Begins a search, and gives its empty match for the caller to fill. */
    public PartialMatch begin(Query query) {
        inner.beginNested(query);
        return match;
    }

    /** As {@link Projection#pruning}, for the searches from now on. */
    public void prune(@Nullable Pruning pruning) {
        inner.lookups().prune(pruning);
    }

    /**
     * Whether some edges can be added to the match.
     *
     * @param test what the match then has to pass, if anything
     */
    public boolean exists(long edges, int low, int high, @Nullable Predicate<PartialMatch> test) {
        this.low = low;
        this.high = high;
        this.test = test;
        return extend(edges);
    }

    /** Ranges are worked out anew at each level, so all of it takes one frame. */
    private boolean extend(long unmapped) {
        inner.effort().visitNode();
        if (unmapped == 0) {
            return test == null || test.test(match);
        }
        long reached = unmapped & (match.closed() | match.frontier());
        for (long rest = reached; rest != 0; rest &= rest - 1) {
            narrow(Bits.first(rest));
        }
        if (inner.effort().isHalted() || ranges.openAll(0, reached) >= 0) {
            return false;
        }
        if (Bits.atMostOne(unmapped) && test == null) {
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
