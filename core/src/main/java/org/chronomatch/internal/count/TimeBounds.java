package org.chronomatch.internal.count;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.search.Candidates;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;

/**
 * Keeps the ranges of unmapped edges consistent with the order: an edge lies after the oldest candidate of each earlier
 * edge, and before the newest candidate of each later one. That removes only candidates that are in no match, and it
 * lets a count leave the choice among parallel edges open and still fail as early as a search that makes it.
 *
 * <p>Here the slice of a closed edge lies on the stack of {@link Candidates}, and the range of an edge that has a slice
 * is exactly that of its entries.
 */
final class TimeBounds extends SearchOperator {

    TimeBounds(Workspace workspace) {
        super(workspace);
    }

    /** Passes on a change in the slices or ranges of some edges to those of their part; false if one is left with nothing. */
    boolean settleAll(int frame, long edges, long part) {
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            if (!tighten(frame, edge) || !pushLater(frame, edge, part) || !pushEarlier(frame, edge, part)) {
                return false;
            }
        }
        return true;
    }

    /** Passes on that an edge, which is not in the part, has been mapped. */
    boolean settleMapped(int frame, int edge, long part) {
        int position = match.position(edge);
        ranges.setRange(frame, edge, position, position + 1);
        for (Query.Lag lag : match.query().lags(edge)) {
            if ((Bits.has(part, lag.from()) || Bits.has(part, lag.to()))
                    && !settleAll(frame, 1L << ranges.applyLag(frame, lag, edge), part)) {
                return false;
            }
        }
        return pushLater(frame, edge, part) && pushEarlier(frame, edge, part);
    }

    /** The edges of a part that are just later than this one, less those whose ranges alone make them so. */
    long bindingLater(int frame, int edge, long part) {
        long binding = match.query().order().justLater(edge) & part;
        if (binding != 0) {
            int clear = window.after(ranges.high(frame, edge) - 1);
            for (long rest = binding; rest != 0; rest &= rest - 1) {
                binding &= ranges.low(frame, Bits.first(rest)) >= clear ? ~Long.lowestOneBit(rest) : -1L;
            }
        }
        return binding;
    }

    private boolean tighten(int frame, int edge) {
        if (!Bits.has(match.closed() | match.frontier(), edge)) {
            return ranges.low(frame, edge) < ranges.high(frame, edge);
        }
        long[] entries = Bits.has(match.closed(), edge)
                ? candidates.entries()
                : window.lists().entries();
        if (!ranges.trim(frame, edge, entries)) {
            return false;
        }
        int oldest = Entries.position(entries[ranges.from(frame, edge)]);
        int newest = Entries.position(entries[ranges.to(frame, edge) - 1]);
        ranges.setRange(frame, edge, oldest, newest + 1);
        return true;
    }

    private boolean pushLater(int frame, int edge, long part) {
        for (long rest = match.query().order().justLater(edge) & part; rest != 0; rest &= rest - 1) {
            int next = Bits.first(rest);
            int low = window.after(ranges.low(frame, edge));
            if (low > ranges.low(frame, next)) {
                ranges.setRange(frame, next, low, ranges.high(frame, next));
                if (!tighten(frame, next) || !pushLater(frame, next, part)) {
                    return false;
                }
            }
        }
        return true;
    }

    private boolean pushEarlier(int frame, int edge, long part) {
        for (long rest = match.query().order().justEarlier(edge) & part; rest != 0; rest &= rest - 1) {
            int previous = Bits.first(rest);
            int high = window.rank(ranges.high(frame, edge) - 1);
            if (high < ranges.high(frame, previous)) {
                ranges.setRange(frame, previous, ranges.low(frame, previous), high);
                if (!tighten(frame, previous) || !pushEarlier(frame, previous, part)) {
                    return false;
                }
            }
        }
        return true;
    }
}
