package org.chronomatch.internal.search;

import java.util.Arrays;
import org.chronomatch.internal.filter.Filter;
import org.chronomatch.internal.plan.AccessPath;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tally;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** A stack of the entries that a search is going through: the paper's candidate sets C(u) and EC(e). */
public final class Candidates {
    /** How many candidates a look-up fetches first, where one that fits is enough. */
    private static final int FIRST_FEW = 8;

    private final PartialMatch match;
    private final Ranges ranges;
    private final Lookups lookups;
    private final Window window;
    private final Tally tally;
    private @Nullable Filter filter;
    private long[] entries = new long[64];
    private int top;

    /** For each data vertex; zero between calls. */
    private int[] marks = new int[0];

    Candidates(PartialMatch match, Ranges ranges, Lookups lookups, Window window, Tally tally) {
        this.lookups = lookups;
        this.match = match;
        this.ranges = ranges;
        this.window = window;
        this.tally = tally;
    }

    void reset(@Nullable Filter filter) {
        this.filter = filter;
        top = 0;
        if (marks.length < window.vertexCapacity()) {
            marks = new int[window.vertexCapacity()];
        }
    }

    /** The stack's array, which a push may replace with a larger copy. */
    public long[] entries() {
        return entries;
    }

    public int top() {
        return top;
    }

    public void popTo(int height) {
        top = height;
    }

    /** Whether a candidate of this edge has to pass {@link #admits}. */
    private boolean needsCheckOfEach(int edge) {
        return filter != null || match.isConstrainedByMapped(edge);
    }

    /** Whether a data edge between the images of an edge's ends passes the filter and fits the mapped edges. */
    boolean admits(int edge, int position) {
        match.tryEdge(edge, position);
        if (filter != null && !filter.admits(edge, position, match.isReversed(edge))) {
            tally.add(Statistic.FILTERED_CANDIDATES, 1);
            return false;
        }
        return !match.isConstrainedByMapped(edge) || match.fits(edge, position);
    }

    /** Pushes the candidates of a closed edge that has a slice, oldest first. It reads the shorter of two lists. */
    public void pushParallel(int frame, int edge) {
        Query query = match.query();
        NeighbourLists lists = window.lists();
        long[] source = lists.entries();
        int side = ranges.anchor(edge);
        int from = ranges.from(frame, edge);
        int to = ranges.to(frame, edge);
        int wanted = match.image(query.end(edge, side ^ 1));
        int lane = query.lane(edge, side ^ 1);
        if (lists.length(wanted, lane) < to - from) {
            from = Entries.seek(source, lists.from(wanted, lane), lists.to(wanted, lane), ranges.low(frame, edge));
            to = Entries.seek(source, from, lists.to(wanted, lane), ranges.high(frame, edge));
            wanted = match.image(query.end(edge, side));
            side ^= 1;
        }
        int looked = lookups.fetch(frame, edge, side, to - from, Integer.MAX_VALUE);
        if (looked != Lookups.SCAN) {
            source = lookups.found();
            from = 0;
            to = looked;
        }
        reserve(to - from);
        boolean checksEach = needsCheckOfEach(edge);
        for (int i = from; i < to; i++) {
            if (Entries.neighbour(source[i]) == wanted && (!checksEach || admits(edge, Entries.position(source[i])))) {
                entries[top++] = source[i];
            }
        }
        tally.add(Statistic.ENTRIES_SCANNED, to - from);
    }

    /** Pushes again those of a closed edge's entries on the stack that still fit the mapped edges. */
    public void pushFitting(int edge, int from, int to) {
        reserve(to - from);
        boolean constrained = match.isConstrainedByMapped(edge);
        for (int i = from; i < to; i++) {
            if (!constrained || match.fits(edge, Entries.position(entries[i]))) {
                entries[top++] = entries[i];
            }
        }
    }

    /** Pushes the candidates of a frontier edge, oldest first. */
    public void pushNeighbours(int frame, int edge) {
        int looked = lookups.fetchAtAnchor(frame, edge, Integer.MAX_VALUE);
        if (looked == Lookups.SCAN) {
            pushFree(edge, window.lists().entries(), ranges.from(frame, edge), ranges.to(frame, edge));
        } else {
            pushFree(edge, lookups.found(), 0, looked);
        }
    }

    /** Whether an edge with a slice has any candidate. */
    public boolean hasAny(int frame, int edge) {
        int base = top;
        if (Bits.has(match.closed(), edge)) {
            pushParallel(frame, edge);
        } else {
            int looked = lookups.fetchAtAnchor(frame, edge, FIRST_FEW);
            if (looked != Lookups.SCAN) {
                pushFree(edge, lookups.found(), 0, looked);
            }
            if (top == base && (looked == Lookups.SCAN || looked == FIRST_FEW)) {
                pushNeighbours(frame, edge);
            }
        }
        boolean any = top > base;
        top = base;
        return any;
    }

    /**
     * Pushes the edges in the whole window that have the value wanted of an edge with no end bound, oldest first. The
     * neighbour in each entry is the vertex for the edge's target. {@link Lookups#lead} must have chosen the edge.
     */
    public void pushByValue(int frame, int edge) {
        int looked = lookups.fetch(frame, edge, AccessPath.ANYWHERE, Integer.MAX_VALUE, Integer.MAX_VALUE);
        Query query = match.query();
        reserve(looked);
        for (int i = 0; i < looked; i++) {
            long entry = lookups.found()[i];
            if (!match.isTaken(sourceOf(entry)) && !match.isTaken(Entries.neighbour(entry))) {
                match.tryVertex(query.end(edge, Query.SOURCE), sourceOf(entry));
                match.tryVertex(query.end(edge, Query.TARGET), Entries.neighbour(entry));
                entries[top] = entry;
                top += admits(edge, Entries.position(entry)) ? 1 : 0;
            }
        }
        tally.add(Statistic.JUMPS_BY_VALUE, 1);
        tally.add(Statistic.ENTRIES_SCANNED, looked);
    }

    /** Binds both ends of an edge as an entry of {@link #pushByValue} has them. */
    public void bindEnds(int edge, long entry) {
        match.bind(match.query().end(edge, Query.SOURCE), sourceOf(entry));
        match.bind(match.query().end(edge, Query.TARGET), Entries.neighbour(entry));
    }

    public void unbindEnds(int edge) {
        match.unbind(match.query().end(edge, Query.SOURCE));
        match.unbind(match.query().end(edge, Query.TARGET));
    }

    private int sourceOf(long entry) {
        int position = Entries.position(entry);
        return window.target(position) == Entries.neighbour(entry) ? window.source(position) : window.target(position);
    }

    private void pushFree(int edge, long[] source, int from, int to) {
        reserve(to - from);
        int freeEnd = match.freeEnd(edge);
        boolean checksEach = needsCheckOfEach(edge);
        long[] stack = entries;
        int height = top;
        for (int i = from; i < to; i++) {
            long entry = source[i];
            boolean free = !match.isTaken(Entries.neighbour(entry));
            if (checksEach && free) {
                match.tryVertex(freeEnd, Entries.neighbour(entry));
                free = admits(edge, Entries.position(entry));
            }
            stack[height] = entry;
            height += free ? 1 : 0;
        }
        top = height;
        tally.add(Statistic.ENTRIES_SCANNED, to - from);
    }

    /** Pushes the candidates of a frontier edge in runs, one for each neighbour and each oldest first; returns how many. */
    public int pushRuns(int frame, int edge) {
        int base = top;
        pushNeighbours(frame, edge);
        int length = top - base;
        int runs = 0;
        for (int i = base; i < top; i++) {
            runs += marks[Entries.neighbour(entries[i])]++ == 0 ? 1 : 0;
        }
        if (runs < length && runs > 1) {
            // A counting sort. A mark is a neighbour's count until it is first met, and then its complemented cursor.
            reserve(length);
            System.arraycopy(entries, base, entries, top, length);
            int next = base;
            for (int i = top; i < top + length; i++) {
                int neighbour = Entries.neighbour(entries[i]);
                int cursor = ~marks[neighbour];
                if (cursor < 0) {
                    cursor = next;
                    next += marks[neighbour];
                }
                entries[cursor] = entries[i];
                marks[neighbour] = ~(cursor + 1);
            }
        }
        for (int i = base; i < top; i++) {
            marks[Entries.neighbour(entries[i])] = 0;
        }
        return runs;
    }

    /** Where the run that starts at an index ends. */
    public int endOfRun(int start, int limit) {
        int end = start + 1;
        while (end < limit && Entries.neighbour(entries[end]) == Entries.neighbour(entries[start])) {
            end++;
        }
        return end;
    }

    private void reserve(int room) {
        if (room > entries.length - top) {
            entries = Arrays.copyOf(entries, Window.arraySize(2L * top + room));
        }
    }
}
