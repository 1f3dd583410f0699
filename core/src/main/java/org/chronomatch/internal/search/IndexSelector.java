package org.chronomatch.internal.search;

import static java.util.Objects.requireNonNull;

import java.util.List;
import org.chronomatch.internal.condition.ColumnRef;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.window.SortedEntries;
import org.chronomatch.internal.window.ValueColumn;
import org.chronomatch.internal.window.ValueIndex;
import org.chronomatch.internal.window.WindowValues;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/** Chooses the access path with the fewest entries for an edge, and finds where in its index they lie. */
final class IndexSelector {
    private final PartialMatch match;
    private final Ranges ranges;
    private final WindowValues values;
    private final Band band;

    /** What the last {@link #locate} found: an index, or null if none was worth it, and two cursors in it. */
    @Nullable
    SortedEntries entries;

    long from;
    long to;
    boolean isBand;
    private @Nullable AccessPath path;

    IndexSelector(PartialMatch match, Ranges ranges, WindowValues values) {
        this.match = match;
        this.ranges = ranges;
        this.values = values;
        band = new Band(match, values);
    }

    /** Whether a mapped edge says anything about the value of this one. */
    boolean hasMappedPartner(int edge) {
        return (match.query().partners(edge) & match.mapped()) != 0;
    }

    /**
     * Returns the number of entries at the vertex on one side, or {@link AccessPath#ANYWHERE}; or {@code toBeat} if no path
     * has fewer.
     *
     * @param inRangeOnly whether a band is counted without the entries outside the edge's range, which takes a pass over it
     */
    int locate(int frame, int edge, int side, int toBeat, boolean inRangeOnly) {
        Query query = match.query();
        int vertex = side == AccessPath.ANYWHERE ? 0 : match.image(query.end(edge, side));
        int low = ranges.low(frame, edge);
        int high = ranges.high(frame, edge);
        int fewest = toBeat;
        entries = null;
        for (AccessPath tried : query.accessPaths(edge)) {
            ValueIndex index = values.index(tried.index(side));
            SortedEntries sorted = index == null ? null : index.at(vertex);
            if (sorted == null || (tried.partners() & match.mapped()) == 0) {
                continue;
            }
            if (!tried.isOrdered()) {
                fewest = values.haveSoundKeys() ? tryEquality(tried, sorted, low, high, fewest) : fewest;
            } else if (band.solve(tried)) {
                long first = sorted.seek(band.leastKey(), 0);
                long last = band.isEmpty() ? first : sorted.seek(band.mostKey(), Integer.MAX_VALUE);
                int count = inRangeOnly
                        ? sorted.countInRange(first, last, low, high, fewest)
                        : sorted.count(first, last, fewest);
                fewest = keepIfFewer(tried, sorted, first, last, count, fewest);
            }
        }
        return fewest;
    }

    private int tryEquality(AccessPath tried, SortedEntries sorted, int low, int high, int toBeat) {
        int join = 0;
        while (!Bits.has(match.mapped(), tried.joins().get(join).partner().slot())) {
            join++;
        }
        ColumnRef partner = tried.joins().get(join).partner();
        ValueColumn column = values.column(partner.column());
        int slot = match.slotInWindow(partner.slot());
        long key = column.equalityKey(slot);
        long first = sorted.seek(key, low);
        // A missing value equals nothing, not even the many others that are missing.
        long last = column.number(slot) == Decimals.MISSING ? first : sorted.seek(key, high);
        return keepIfFewer(tried, sorted, first, last, sorted.count(first, last, toBeat), toBeat);
    }

    private int keepIfFewer(AccessPath tried, SortedEntries sorted, long first, long last, int count, int toBeat) {
        if (count >= toBeat) {
            return toBeat;
        }
        path = tried;
        entries = sorted;
        from = first;
        to = Math.max(first, last);
        isBand = tried.isOrdered();
        return Math.max(0, count);
    }

    /** Narrows the cursors to the entries that are sure to pass every condition on their edge; false if it cannot. */
    boolean narrowToCertain() {
        AccessPath located = requireNonNull(path);
        if (!decidesAll(located)) {
            return false;
        }
        if (!isBand) {
            // With several partners, one has given the key, and the others may not be equal to that one.
            return located.joins().size() == 1;
        }
        if (!band.solve(located) || !band.hasCore()) {
            return false;
        }
        from = requireNonNull(entries).seek(band.leastKeyOfCore(), 0);
        to = entries.seek(band.mostKeyOfCore(), Integer.MAX_VALUE);
        return true;
    }

    private boolean decidesAll(AccessPath located) {
        boolean decides = located.decidesAll()
                && (located.partners() & ~match.mapped()) == 0
                && values.column(located.column()).isPlain();
        List<AccessPath.Join> joins = located.joins();
        for (int i = 0; decides && i < joins.size(); i++) {
            decides = values.column(joins.get(i).partner().column()).isPlain();
        }
        return decides;
    }
}
