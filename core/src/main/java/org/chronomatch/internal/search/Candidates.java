package org.chronomatch.internal.search;

import java.util.Arrays;
import org.chronomatch.internal.filter.Filter;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tally;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;
import org.chronomatch.internal.window.Window;
import org.jspecify.annotations.Nullable;

/** A stack of the entries that a search is going through: the paper's candidate sets C(u) and EC(e). */
public final class Candidates {
    private final PartialMatch match;
    private final Ranges ranges;
    private final Window window;
    private final Tally tally;
    private @Nullable Filter filter;
    private long[] entries = new long[64];
    private int top;

    /** For each data vertex; zero between calls. */
    private int[] marks = new int[0];

    Candidates(PartialMatch match, Ranges ranges, Window window, Tally tally) {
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
        if (lists.to(wanted, lane) - lists.from(wanted, lane) < to - from) {
            from = Entries.seek(source, lists.from(wanted, lane), lists.to(wanted, lane), ranges.low(frame, edge));
            to = Entries.seek(source, from, lists.to(wanted, lane), ranges.high(frame, edge));
            wanted = match.image(query.end(edge, side));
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
        long[] source = window.lists().entries();
        int from = ranges.from(frame, edge);
        int to = ranges.to(frame, edge);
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
