package org.chronomatch.internal.search;

import java.util.Arrays;
import java.util.List;
import org.chronomatch.internal.condition.Cell;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Shortcut;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tally;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.SortedEntries;
import org.chronomatch.internal.window.ValueColumn;
import org.chronomatch.internal.window.ValueIndex;
import org.chronomatch.internal.window.Window;
import org.chronomatch.internal.window.WindowValues;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * Finds the candidates of an edge by value, where its list is long and a mapped edge says what the value must be. What it
 * finds is in order of time, as a list is, so a search cannot tell the two apart but by their length.
 */
public final class Lookups {
    /** What {@link #fetch} gives where the list has to be scanned. */
    static final int SCAN = -1;

    /** Far more than the error of a few operations on doubles, and far less than any band that a rule would ask for. */
    private static final double SLACK = 1e-12;

    /** How many times fewer candidates an edge must have to be taken before the one that the search would choose. */
    private static final int LEAD = 4;

    private final PartialMatch match;
    private final Ranges ranges;
    private final Window window;
    private final WindowValues values;
    private final Tally tally;
    private final int shortList;
    private final boolean leads;
    private final boolean countsFromIndex;
    private long[] found = new long[64];

    /** Where the last {@link #locate} ended up. */
    private @Nullable SortedEntries sorted;

    private long from;
    private long to;
    private boolean inOrderOfTime;

    /** The keys between which an entry that was located is sure to pass every condition; there may be none. */
    private long leastCertain;

    private long mostCertain;
    private int certain;

    Lookups(PartialMatch match, Ranges ranges, Window window, Tuning tuning, Tally tally) {
        this.match = match;
        this.ranges = ranges;
        this.window = window;
        this.tally = tally;
        values = window.values();
        shortList = tuning.shortList();
        countsFromIndex = tuning.uses(Shortcut.COUNT_FROM_INDEX);
        leads = tuning.uses(Shortcut.RARE_VALUE_LEADS);
    }

    /** What the last {@link #fetch} found. */
    long[] found() {
        return found;
    }

    /**
     * Looks up the candidates of an edge at the vertex on one side, or {@link AccessPath#ANYWHERE}.
     *
     * @param toBeat the length of the list that would else be scanned
     * @param limit how many are enough; if that is what it gives, they are any, in no order
     * @return how many there are in {@link #found}, or {@link #SCAN}
     */
    int fetch(int frame, int edge, int side, int toBeat, int limit) {
        if (!mayLookUp(edge, toBeat)) {
            return SCAN;
        }
        int room = locate(frame, edge, side, toBeat, false);
        SortedEntries entries = sorted;
        if (entries == null) {
            return SCAN;
        }
        int count = copy(entries, frame, edge, Math.min(room, limit));
        if (!inOrderOfTime && count < limit) {
            Arrays.sort(found, 0, count);
        }
        tally.add(inOrderOfTime ? Statistic.EQUALITY_LOOKUPS : Statistic.BAND_LOOKUPS, 1);
        return count;
    }

    /**
     * As {@link #fetchAtAnchor}, in no order, and without the candidates that are sure to fit. Those are only counted, in
     * {@link #certain}.
     */
    int fetchDoubtful(int frame, int edge) {
        certain = 0;
        int toBeat = ranges.size(frame, edge);
        int room = mayLookUp(edge, toBeat) ? locate(frame, edge, ranges.anchor(edge), toBeat, false) : SCAN;
        SortedEntries entries = sorted;
        if (room == SCAN || entries == null) {
            return SCAN;
        }
        tally.add(inOrderOfTime ? Statistic.EQUALITY_LOOKUPS : Statistic.BAND_LOOKUPS, 1);
        if (leastCertain > mostCertain || room <= shortList / 8) {
            return copy(entries, frame, edge, room);
        }
        long first = inOrderOfTime ? from : entries.seek(leastCertain, 0);
        long last = inOrderOfTime ? to : entries.seek(mostCertain, Integer.MAX_VALUE);
        int low = ranges.low(frame, edge);
        int high = ranges.high(frame, edge);
        certain = entries.countFree(first, last, low, high, match.taken());
        tally.add(Statistic.COUNTED_FROM_INDEX, certain);
        reserve(room);
        return entries.copy(last, to, low, high, found, entries.copy(from, first, low, high, found, 0, room), room);
    }

    int certain() {
        return certain;
    }

    private boolean mayLookUp(int edge, int toBeat) {
        return toBeat > shortList && (match.query().partners(edge) & match.mapped()) != 0;
    }

    private void reserve(int room) {
        if (found.length < room) {
            found = new long[Window.arraySize(2L * room)];
        }
    }

    private int copy(SortedEntries entries, int frame, int edge, int room) {
        reserve(room);
        return entries.copy(from, to, ranges.low(frame, edge), ranges.high(frame, edge), found, 0, room);
    }

    /** As {@link #fetch}, for the edges between the two ends of a closed edge. They are as its source's list has them. */
    int fetchBetween(int frame, int edge, int toBeat) {
        Query query = match.query();
        SortedEntries entries = toBeat <= shortList
                ? null
                : values.byTarget(query.kind(edge), match.image(query.end(edge, Query.SOURCE)));
        if (entries == null) {
            tally.add(Statistic.PAIR_ENTRIES_SCANNED, Math.max(0, toBeat - shortList));
            return SCAN;
        }
        int target = match.image(query.end(edge, Query.TARGET));
        from = entries.seek(target, ranges.low(frame, edge));
        to = Math.max(from, entries.seek(target, ranges.high(frame, edge)));
        tally.add(Statistic.PAIR_LOOKUPS, 1);
        return copy(entries, frame, edge, Math.max(0, entries.count(from, to, Integer.MAX_VALUE)));
    }

    /** Whether an edge with a slice has more than a few candidates, as far as its list and the indexes tell. */
    boolean hasMany(int frame, int edge) {
        return ranges.size(frame, edge) > shortList
                && ((match.query().partners(edge) & match.mapped()) == 0
                        || locate(frame, edge, ranges.anchor(edge), shortList + 1, false) > shortList);
    }

    /** As {@link #fetch}, in place of the slice that the edge has. */
    int fetchAtAnchor(int frame, int edge, int limit) {
        return fetch(frame, edge, ranges.anchor(edge), ranges.size(frame, edge), limit);
    }

    /**
     * Finds the access path with the fewest entries, if any has fewer than so many, and returns their number.
     *
     * @param inRangeOnly whether a band is counted without the entries outside the edge's range, which takes a pass over it
     */
    private int locate(int frame, int edge, int side, int toBeat, boolean inRangeOnly) {
        Query query = match.query();
        int vertex = side == AccessPath.ANYWHERE ? 0 : match.image(query.end(edge, side));
        int fewest = toBeat;
        sorted = null;
        for (AccessPath path : query.accessPaths(edge)) {
            ValueIndex index = values.index(path.index(side));
            SortedEntries entries = index == null ? null : index.at(vertex);
            if (entries == null || (path.partners() & match.mapped()) == 0) {
                continue;
            }
            fewest = path.isOrdered()
                    ? tryBand(frame, edge, path, entries, fewest, inRangeOnly)
                    : tryEquality(frame, edge, path, entries, fewest);
        }
        return fewest;
    }

    private int tryEquality(int frame, int edge, AccessPath path, SortedEntries entries, int toBeat) {
        List<AccessPath.Join> joins = path.joins();
        for (int i = 0; i < joins.size() && values.haveSoundKeys(); i++) {
            Cell partner = joins.get(i).partner();
            if (Bits.has(match.mapped(), partner.slot())) {
                long key = values.column(partner.column()).equalityKey(slotOf(partner));
                long first = entries.seek(key, ranges.low(frame, edge));
                // A missing value equals nothing, not even the many others that are missing.
                boolean missing = values.column(partner.column()).number(slotOf(partner)) == Decimals.MISSING;
                int count = keepIfFewer(
                        entries, first, missing ? first : entries.seek(key, ranges.high(frame, edge)), true, toBeat);
                if (count < toBeat && joins.size() == 1 && vouches(path)) {
                    leastCertain = key;
                    mostCertain = key;
                }
                return count;
            }
        }
        return toBeat;
    }

    private int tryBand(int frame, int edge, AccessPath path, SortedEntries entries, int toBeat, boolean inRangeOnly) {
        double least = Double.NEGATIVE_INFINITY;
        double most = Double.POSITIVE_INFINITY;
        double doubt = 0;
        List<AccessPath.Join> joins = path.joins();
        for (int i = 0; i < joins.size(); i++) {
            AccessPath.Join join = joins.get(i);
            ValueColumn column = values.column(join.partner().column());
            if (Bits.has(match.mapped(), join.partner().slot()) && column.isNumeric() && keepsItsSign(join, path)) {
                double scaled = join.factor() * column.approximation(slotOf(join.partner()));
                double slack = SLACK * (Math.abs(scaled) + Math.abs(join.constant())) + Double.MIN_NORMAL;
                double bound = scaled + join.constant() - slack;
                doubt = Math.max(doubt, 2 * slack);
                least = join.sign() > 0 ? Math.max(least, bound) : least;
                most = join.sign() < 0 ? Math.min(most, -bound) : most;
            }
        }
        if (!values.column(path.column()).isNumeric() || (Double.isInfinite(least) && Double.isInfinite(most))) {
            return toBeat;
        }
        long first = entries.seek(ValueColumn.orderKey(least), 0);
        // A partner with no number makes a bound NaN, and then nothing is in the band.
        long last = least <= most ? entries.seek(ValueColumn.orderKey(most), Integer.MAX_VALUE) : first;
        if (inRangeOnly) {
            return entries.countInRange(first, last, ranges.low(frame, edge), ranges.high(frame, edge), toBeat);
        }
        int count = keepIfFewer(entries, first, last, false, toBeat);
        if (count < toBeat && least <= most && vouches(path)) {
            leastCertain = ValueColumn.orderKey(least + doubt);
            mostCertain = ValueColumn.orderKey(most - doubt);
        }
        return count;
    }

    /** Whether the divisor of a ratio, if the join comes of one, is sure not to be negative. */
    private boolean keepsItsSign(AccessPath.Join join, AccessPath path) {
        Cell divisor = join.divisor();
        if (divisor == null) {
            return true;
        }
        return divisor.slot() == join.partner().slot()
                ? !(values.column(divisor.column()).approximation(slotOf(divisor)) < 0)
                : !values.column(path.column()).hasNegatives();
    }

    /** Whether the keys of a path decide every condition on its edge just now. */
    private boolean vouches(AccessPath path) {
        boolean vouches = countsFromIndex
                && path.decidesAll()
                && (path.partners() & ~match.mapped()) == 0
                && values.column(path.column()).isPlain();
        List<AccessPath.Join> joins = path.joins();
        for (int i = 0; vouches && i < joins.size(); i++) {
            vouches = values.column(joins.get(i).partner().column()).isPlain();
        }
        return vouches;
    }

    private int slotOf(Cell cell) {
        return window.slot(match.position(cell.slot()));
    }

    private int keepIfFewer(SortedEntries entries, long first, long last, boolean byTime, int toBeat) {
        int count = Math.max(0, entries.count(first, last, toBeat));
        if (count >= toBeat) {
            return toBeat;
        }
        sorted = entries;
        from = first;
        to = Math.max(first, last);
        inOrderOfTime = byTime;
        leastCertain = Long.MAX_VALUE;
        mostCertain = Long.MIN_VALUE;
        return count;
    }

    /**
     * The edge to map next: the one that the search has chosen, or one of some others whose value is much rarer. That one
     * may have no end bound, and is then sought in the whole window.
     */
    public int lead(int frame, int chosen, long edges) {
        Query query = match.query();
        if (!leads || query.joinedEdges() == 0 || ranges.size(frame, chosen) <= shortList) {
            return chosen;
        }
        long others = withMappedPartner(Bits.without(edges & ~match.closed(), chosen));
        if (others == 0) {
            return chosen;
        }
        int leader = chosen;
        int fewest = countByValue(frame, chosen, ranges.size(frame, chosen)) / LEAD;
        for (long rest = others; rest != 0; rest &= rest - 1) {
            int count = countByValue(frame, Bits.first(rest), fewest + 1);
            if (count <= fewest && (count < fewest || leader == chosen)) {
                leader = Bits.first(rest);
                fewest = count;
            }
        }
        tally.add(Statistic.LEADS_BY_VALUE, leader == chosen ? 0 : 1);
        return leader;
    }

    private long withMappedPartner(long edges) {
        long chosen = 0;
        for (long rest = edges & match.query().joinedEdges(); rest != 0; rest &= rest - 1) {
            chosen |= (match.query().partners(Bits.first(rest)) & match.mapped()) != 0 ? Long.lowestOneBit(rest) : 0;
        }
        return chosen;
    }

    /** Whether one of some edges has a long list, but nothing in it with the value that is wanted. */
    public boolean anyLacksItsValue(int frame, long edges) {
        for (long rest = leads ? edges & match.query().joinedEdges() & match.frontier() : 0;
                rest != 0;
                rest &= rest - 1) {
            if (ranges.size(frame, Bits.first(rest)) > shortList && countByValue(frame, Bits.first(rest), 1) == 0) {
                return true;
            }
        }
        return false;
    }

    /**
     * The candidates of an edge that have the value that is wanted, or {@code most} if there are more or that is not known. Only what
     * lies in the edge's range counts, so that the order of a search does not depend on how threads batch the stream.
     */
    private int countByValue(int frame, int edge, int most) {
        if ((match.query().partners(edge) & match.mapped()) == 0) {
            return most;
        }
        if (!Bits.has(match.frontier(), edge)) {
            return locate(frame, edge, AccessPath.ANYWHERE, most, true);
        }
        int size = ranges.size(frame, edge);
        return size <= shortList ? Math.min(size, most) : locate(frame, edge, ranges.anchor(edge), most, true);
    }
}
