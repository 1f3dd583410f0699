package org.chronomatch.internal.search;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.internal.window.SortedEntries;
import org.chronomatch.internal.window.Window;
import org.chronomatch.internal.window.WindowValues;
import org.jspecify.annotations.Nullable;

/**
 * Finds the candidates of an edge in an index, where its list is long and a mapped edge says what the value must be. What it
 * finds is in order of time, as a list is, so a search cannot tell the two apart but by their length.
 */
final class Lookups {
    /** What {@link #fetch} gives where the list has to be scanned. */
    static final int SCAN = -1;

    /** Seeking the core of a band costs about as much as testing this share of a short list. */
    private static final int SHARE_WORTH_A_SEEK = 8;

    private final PartialMatch match;
    private final Ranges ranges;
    private final IndexSelector selector;
    private final WindowValues values;
    private final Effort effort;
    private final Statistics statistics;
    private final int shortList;
    private final boolean countsFromIndex;
    private long[] found = new long[64];
    private int certain;
    private @Nullable Pruning pruning;

    private long prunedEdges;

    Lookups(
            PartialMatch match,
            Ranges ranges,
            IndexSelector selector,
            WindowValues values,
            Tuning tuning,
            Effort effort) {
        this.match = match;
        this.ranges = ranges;
        this.selector = selector;
        this.values = values;
        this.effort = effort;
        statistics = effort.statistics();
        shortList = tuning.shortList();
        countsFromIndex = tuning.uses(Optimization.COUNT_FROM_INDEX);
    }

    /** From now on, look-ups for some edges leave out what a pruning has dropped. */
    void prune(@Nullable Pruning pruning) {
        this.pruning = pruning;
        prunedEdges = pruning == null ? 0 : pruning.edges();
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
        if (Bits.has(prunedEdges, edge) && toBeat > shortList && side != AccessPath.ANYWHERE) {
            return fetchPruned(frame, edge, side, toBeat, limit);
        }
        int located = locate(frame, edge, side, toBeat);
        return located == SCAN ? SCAN : copyLocated(frame, edge, located, limit);
    }

    /** Reads the shortest of the list, its shortlist and an index. */
    private int fetchPruned(int frame, int edge, int side, int toBeat, int limit) {
        Shortlist shortlist = requireNonNull(pruning)
                .shortlist(edge, side, match.image(match.query().end(edge, side)));
        int listed = shortlist == null ? toBeat : shortlist.count(ranges.low(frame, edge), ranges.high(frame, edge));
        int located = locate(frame, edge, side, listed);
        if (shortlist == null
                || !pruning.mayRead(shortlist, located == SCAN ? listed : located, ranges.high(frame, edge))) {
            effort.halt();
            return 0;
        }
        if (located != SCAN) {
            return copyLocated(frame, edge, located, limit);
        }
        if (listed >= toBeat) {
            return SCAN;
        }
        statistics.add(Statistic.SEARCHES_AFTER_FORERUNNERS, 1);
        reserve(listed);
        shortlist.copy(ranges.low(frame, edge), ranges.high(frame, edge), found);
        return listed;
    }

    private int copyLocated(int frame, int edge, int located, int limit) {
        int count = 0;
        for (int i = 0; i < selector.sliceCount(); i++) {
            IndexSelector.Slice slice = selector.slice(i);
            count = copy(slice.entries, slice.from, slice.to, frame, edge, count, Math.min(located, limit));
        }
        if (count >= limit
                || count == 0
                || (selector.sliceCount() == 1 && !selector.slice(0).isBand())) {
            return count;
        }
        Arrays.sort(found, 0, count);
        int different = 1;
        for (int i = 1; i < count; i++) {
            found[different] = found[i];
            different += found[i] != found[different - 1] ? 1 : 0;
        }
        return different;
    }

    /** As {@link #fetchAtAnchor}, for the only entries that can fail the {@linkplain Query#exclusion exclusion} of an edge. */
    int fetchExcluded(int frame, int edge, AccessPath exclusion) {
        int size = ranges.size(frame, edge);
        int located =
                size <= shortList || !countsFromIndex ? size : selector.locateExcluded(frame, edge, exclusion, size);
        return located == size ? SCAN : copyLocated(frame, edge, located, Integer.MAX_VALUE);
    }

    /** As {@link #fetch}, in place of the slice that the edge has. */
    int fetchAtAnchor(int frame, int edge, int limit) {
        return fetch(frame, edge, ranges.anchor(edge), ranges.size(frame, edge), limit);
    }

    /** As {@link #fetchAtAnchor}, in no order, and without the candidates that are sure to fit: those are {@link #certain}. */
    int fetchDoubtful(int frame, int edge) {
        certain = 0;
        int located = locate(frame, edge, ranges.anchor(edge), ranges.size(frame, edge));
        if (located == SCAN || selector.sliceCount() != 1) {
            return located == SCAN ? SCAN : copyLocated(frame, edge, located, Integer.MAX_VALUE);
        }
        IndexSelector.Slice slice = selector.slice(0);
        SortedEntries entries = slice.entries;
        long first = slice.from;
        long last = slice.to;
        if (!countsFromIndex
                || (match.query().siblings(edge) & match.mapped()) != 0
                || located <= shortList / SHARE_WORTH_A_SEEK
                || !selector.narrowToCertain()) {
            return copy(entries, first, last, frame, edge, 0, located);
        }
        certain = entries.countFree(
                slice.from, slice.to, ranges.low(frame, edge), ranges.high(frame, edge), match.taken());
        statistics.add(Statistic.COUNTED_FROM_INDEX, certain);
        effort.step(certain);
        int below = copy(entries, first, slice.from, frame, edge, 0, located);
        return copy(entries, slice.to, last, frame, edge, below, located);
    }

    /** How many candidates the last {@link #fetchDoubtful} only counted. */
    int certain() {
        return certain;
    }

    /** As {@link #fetch}, for the edges between the two ends of a closed edge. They are as its source's list has them. */
    int fetchBetween(int frame, int edge, int toBeat, long limit) {
        if (toBeat <= shortList) {
            return SCAN;
        }
        Query query = match.query();
        SortedEntries entries = values.byTarget(query.kind(edge), match.image(query.end(edge, Query.SOURCE)));
        if (entries == null) {
            statistics.add(Statistic.PAIR_ENTRIES_SCANNED, toBeat - shortList);
            return SCAN;
        }
        statistics.add(Statistic.PAIR_LOOKUPS, 1);
        int target = match.image(query.end(edge, Query.TARGET));
        long first = entries.seek(target, ranges.low(frame, edge));
        long last = Math.max(first, entries.seek(target, ranges.high(frame, edge)));
        int most = (int) Math.min(limit, Integer.MAX_VALUE);
        return copy(entries, first, last, frame, edge, 0, Math.min(most, entries.count(first, last, most)));
    }

    /** Whether an edge with a slice has more than a few candidates, as far as its list and the indexes tell. */
    boolean hasMany(int frame, int edge) {
        return ranges.size(frame, edge) > shortList
                && selector.locate(frame, edge, ranges.anchor(edge), shortList + 1, false) > shortList;
    }

    private int locate(int frame, int edge, int side, int toBeat) {
        if (toBeat <= shortList || !selector.hasMappedPartner(edge)) {
            return SCAN;
        }
        int located = selector.locate(frame, edge, side, toBeat, false);
        if (located == toBeat) {
            return SCAN;
        }
        for (int i = 0; i < selector.sliceCount(); i++) {
            statistics.add(selector.slice(i).isBand() ? Statistic.BAND_LOOKUPS : Statistic.EQUALITY_LOOKUPS, 1);
        }
        return located;
    }

    private int copy(SortedEntries entries, long from, long to, int frame, int edge, int filled, int room) {
        reserve(room);
        return entries.copy(from, to, ranges.low(frame, edge), ranges.high(frame, edge), found, filled, room);
    }

    private void reserve(int room) {
        if (found.length < room) {
            found = Arrays.copyOf(found, Window.arraySize(2L * room));
        }
    }
}
