package org.chronomatch.internal.search;

import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;
import org.chronomatch.internal.window.Window;

/**
 * Where each query edge may still lie, in a stack of frames with one for each level of a search.
 *
 * <p>An edge has a range of positions, {@code low} to {@code high}. Once one of its ends is bound it also has a slice,
 * {@code from} to {@code to}: the part of that vertex's neighbour list that lies in the range.
 */
public final class Ranges {
    private static final int LOW = 0;
    private static final int HIGH = 1;
    private static final int FROM = 2;
    private static final int TO = 3;
    private static final int CELLS = 4;

    private final PartialMatch match;
    private final Window window;
    private final int[] cells;
    private final int[] anchors;
    private int frameSize;

    Ranges(PartialMatch match, Window window, int maxEdges) {
        this.match = match;
        this.window = window;
        cells = new int[CELLS * maxEdges * (2 * maxEdges + 4)];
        anchors = new int[maxEdges];
    }

    /** Gives every edge in frame 0 the same range. */
    void reset(int low, int high) {
        frameSize = CELLS * match.query().edgeCount();
        for (int cell = 0; cell < frameSize; cell += CELLS) {
            cells[cell + LOW] = low;
            cells[cell + HIGH] = high;
        }
    }

    /** Copies a frame to the one above it, and returns that. */
    public int copy(int frame) {
        System.arraycopy(cells, frame, cells, frame + frameSize, frameSize);
        return frame + frameSize;
    }

    public int low(int frame, int edge) {
        return cells[frame + CELLS * edge + LOW];
    }

    public int high(int frame, int edge) {
        return cells[frame + CELLS * edge + HIGH];
    }

    public int from(int frame, int edge) {
        return cells[frame + CELLS * edge + FROM];
    }

    public int to(int frame, int edge) {
        return cells[frame + CELLS * edge + TO];
    }

    public int size(int frame, int edge) {
        return to(frame, edge) - from(frame, edge);
    }

    public void setRange(int frame, int edge, int low, int high) {
        cells[frame + CELLS * edge + LOW] = low;
        cells[frame + CELLS * edge + HIGH] = high;
    }

    public void setSlice(int frame, int edge, int from, int to) {
        cells[frame + CELLS * edge + FROM] = from;
        cells[frame + CELLS * edge + TO] = to;
    }

    /** The side of an edge whose vertex its slice belongs to. */
    public int anchor(int edge) {
        return anchors[edge];
    }

    /** Gives an edge its slice of the list of the vertex bound at one side; false if that is empty. */
    public boolean open(int frame, int edge, int side) {
        Query query = match.query();
        NeighbourLists lists = window.lists();
        int vertex = match.image(query.end(edge, side));
        int lane = query.lane(edge, side);
        anchors[edge] = side;
        setSlice(frame, edge, lists.from(vertex, lane), lists.to(vertex, lane));
        return trim(frame, edge, lists.entries());
    }

    /** Gives edges that have an end bound their slices, and returns one whose slice is empty, or -1. */
    public int openAll(int frame, long edges) {
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            if (!open(frame, edge, Bits.has(match.boundAt(Query.SOURCE), edge) ? Query.SOURCE : Query.TARGET)) {
                return edge;
            }
        }
        return -1;
    }

    /** Cuts an edge's slice of the given array down to its range; false if nothing is left. */
    public boolean trim(int frame, int edge, long[] entries) {
        int cell = frame + CELLS * edge;
        int from = Entries.seek(entries, cells[cell + FROM], cells[cell + TO], cells[cell + LOW]);
        int to = Entries.seek(entries, from, cells[cell + TO], cells[cell + HIGH]);
        cells[cell + FROM] = from;
        cells[cell + TO] = to;
        return from < to;
    }

    /** Cuts off what some edges have below a position; false if one is left with nothing. */
    boolean raiseLows(int frame, long edges, int low) {
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            int edge = Bits.first(rest);
            setRange(frame, edge, Math.max(low, low(frame, edge)), high(frame, edge));
            boolean hasSlice = Bits.has(match.closed() | match.frontier(), edge);
            if (low >= high(frame, edge)
                    || (hasSlice && !trim(frame, edge, window.lists().entries()))) {
                return false;
            }
        }
        return true;
    }

    /** Those of some edges whose slices are no longer than a length. */
    long shortAmong(int frame, long edges, int length) {
        long found = 0;
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            found |= size(frame, Bits.first(rest)) <= length ? Long.lowestOneBit(rest) : 0;
        }
        return found;
    }

    /** Narrows the range of the other edge of a lag, now that {@code edge} is mapped, and returns that edge. */
    public int applyLag(int frame, Query.Lag lag, int edge) {
        long time = window.time(match.position(edge));
        int other = lag.from() == edge ? lag.to() : lag.from();
        int cell = frame + CELLS * other;
        if (lag.from() == edge) {
            cells[cell + LOW] = window.firstAtLeast(cells[cell + LOW], cells[cell + HIGH], time, lag.atLeast());
        } else {
            cells[cell + HIGH] = window.firstAtLeast(cells[cell + LOW], cells[cell + HIGH], time, 1 - lag.atLeast());
        }
        return other;
    }

    /** Of some edges that have slices, the one with the shortest. */
    public int narrowest(int frame, long edges) {
        int best = Bits.first(edges);
        for (long rest = edges & (edges - 1); rest != 0; rest &= rest - 1) {
            if (size(frame, Bits.first(rest)) < size(frame, best)) {
                best = Bits.first(rest);
            }
        }
        return best;
    }

    /** Of some frontier edges, the one to follow: the narrowest of those that close a cycle, or else of all. */
    public int mostSelective(int frame, long edges) {
        long closing = 0;
        for (long rest = edges; rest != 0; rest &= rest - 1) {
            long joining = match.query().incident(match.freeEnd(Bits.first(rest))) & match.frontier();
            closing |= Bits.atMostOne(joining) ? 0 : Long.lowestOneBit(rest);
        }
        return narrowest(frame, closing != 0 ? closing : edges);
    }
}
