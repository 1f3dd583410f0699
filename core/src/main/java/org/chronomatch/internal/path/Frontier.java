package org.chronomatch.internal.path;

import java.util.Arrays;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Route;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;
import org.chronomatch.internal.window.NeighbourLists;
import org.jspecify.annotations.Nullable;

/**
 * A breadth-first search from one end of a {@link Course}, forward or backward in time, for the edges that a path can get to. It reads
 * each entry once: a vertex that is reached again, with more time left, has only the rest of its list read.
 */
final class Frontier extends SearchOperator {
    static final int NO_VERTEX = -1;

    /** Stands for the time left at a vertex at which every path ends. */
    private static final int CLOSED = Integer.MAX_VALUE;

    /** Stands for the position of the edge by which the search has come to its first vertex, if there is none. */
    private static final int NO_EDGE = Course.NO_SEED;

    private final boolean isForward;
    private final int[] lanes;
    private final @Nullable Query step;
    private final NeighbourLists lists = window.lists();

    /** The edges that have been reached, as {@link Entries} with their heads. */
    final LongList reached = new LongList();

    /** The edges to go on from, as {@link Entries} with their far ends. After each comes the time that was left there before. */
    private LongList pending = new LongList();

    private LongList present = new LongList();

    /** For each vertex, the number of positions in which a path can still leave it. With a step, each edge is followed instead. */
    private int[] timeLeft = new int[0];

    private final LongList visited = new LongList();

    /** With a step: for each slot, a bit for each direction in which its edge has been followed. */
    private byte[] followed = new byte[0];

    private int low;
    private int high;

    /** The rounds that have left nothing out. Every edge within so many hops has been reached. */
    int rounds;

    /** The entries that have been read, and about those that the next round will. */
    long spent;

    long due;

    /** The pending vertex with the longest list, and its share of what is due. */
    int busiest;

    long dueAtBusiest;

    Frontier(Workspace workspace, Route route, boolean isForward) {
        super(workspace);
        this.isForward = isForward;
        lanes = Arrays.stream(route.lanes())
                .map(lane -> isForward ? lane : lane ^ 1)
                .toArray();
        step = route.step();
    }

    void start(Course course) {
        clear();
        low = course.low();
        high = course.high();
        close(course.from());
        close(course.to());
        close(course.avoided());
        int start = isForward ? course.from() : course.to();
        if (start != Course.ANY) {
            boolean comesFromSeed = isForward ? course.followsSeed() : course.leadsToSeed();
            await(Entries.of(comesFromSeed && step != null ? course.seed() : NO_EDGE, start), 0);
        }
    }

    /** Forgets what it has reached. */
    void clear() {
        for (int i = 0; i < visited.size; i++) {
            timeLeft[(int) visited.items[i]] = 0;
        }
        timeLeft = timeLeft.length < window.vertexCapacity() ? new int[window.vertexCapacity()] : timeLeft;
        for (int i = 0; step != null && i < reached.size; i++) {
            followed[Entries.position(reached.items[i]) & (followed.length - 1)] = 0;
        }
        followed = step != null && followed.length < window.slotCapacity() ? new byte[window.slotCapacity()] : followed;
        visited.size = 0;
        reached.size = 0;
        rounds = 0;
        spent = 0;
        beginRound();
    }

    private void close(int vertex) {
        if (vertex != Course.ANY) {
            timeLeft[vertex] = CLOSED;
            visited.add(vertex);
        }
    }

    private void beginRound() {
        LongList next = present;
        present = pending;
        pending = next;
        pending.size = 0;
        due = 0;
        busiest = NO_VERTEX;
        dueAtBusiest = 0;
    }

    boolean isExhausted() {
        return pending.size == 0;
    }

    /** Goes one hop on from all that is pending, but for one vertex, which may be {@link #NO_VERTEX}. */
    void advance(int postponed) {
        beginRound();
        rounds += postponed == NO_VERTEX ? 1 : 0;
        for (int i = 0; i < present.size; i += 2) {
            long entry = present.items[i];
            if (Entries.neighbour(entry) == postponed) {
                await(entry, (int) present.items[i + 1]);
            } else if (step == null || Entries.position(entry) == NO_EDGE) {
                scan(Entries.neighbour(entry), timeLeftAfter(Entries.position(entry)), (int) present.items[i + 1]);
            } else {
                lookUp(step, Entries.position(entry), Entries.neighbour(entry));
            }
        }
    }

    private int timeLeftAfter(int position) {
        return position == NO_EDGE
                ? high - low
                : isForward ? high - window.after(position) : window.rank(position) - low;
    }

    /** The entries with the most time left come first, so that of parallel edges only one is followed. */
    private void scan(int vertex, int left, int leftBefore) {
        long[] entries = lists.entries();
        for (int lane : lanes) {
            int end = lists.to(vertex, lane);
            int from = Entries.seek(entries, lists.from(vertex, lane), end, isForward ? high - left : low + leftBefore);
            int to = Entries.seek(entries, from, end, isForward ? high - leftBefore : low + left);
            for (int i = 0; i < to - from; i++) {
                reach(vertex, entries[isForward ? from + i : to - 1 - i]);
            }
            charge(to - from);
        }
    }

    private void lookUp(Query twoHops, int position, int vertex) {
        int known = isForward ? Route.EARLIER_HOP : Route.LATER_HOP;
        int sought = isForward ? Route.LATER_HOP : Route.EARLIER_HOP;
        int side = isForward ? Query.SOURCE : Query.TARGET;
        workspace.begin(
                twoHops, null, isForward ? window.after(position) : low, isForward ? high : window.rank(position));
        match.seed(known, position, window.vertexAt(position, side ^ 1, false) != vertex);
        // In a cycle of two hops, the other end of the known one comes again.
        match.unbind(twoHops.end(known, side));
        for (Query.Lag lag : twoHops.lags(known)) {
            if (lag.from() == sought || lag.to() == sought) {
                ranges.applyLag(0, lag, known);
            }
        }
        if (ranges.open(0, sought, side)) {
            candidates.pushNeighbours(0, sought);
        }
        for (int i = 0; i < candidates.top(); i++) {
            reach(vertex, candidates.entries()[i]);
        }
        spent += candidates.top() + 1;
    }

    private void charge(int entries) {
        spent += entries + 1;
        statistics.add(Statistic.ENTRIES_SCANNED, entries);
        effort.step(entries + 1);
    }

    private void reach(int vertex, long entry) {
        int position = Entries.position(entry);
        int far = Entries.neighbour(entry);
        if (step != null && !isFirstToFollow(position, far)) {
            return;
        }
        reached.add(isForward ? entry : Entries.of(position, vertex));
        int left = timeLeftAfter(position);
        int leftBefore = timeLeft[far];
        if (left > leftBefore) {
            await(entry, leftBefore);
            if (step == null) {
                timeLeft[far] = left;
                visited.add(far);
            }
        }
    }

    private boolean isFirstToFollow(int position, int far) {
        int slot = window.slot(position);
        int way = window.source(position) == far ? 1 : 2;
        boolean isFirst = (followed[slot] & way) == 0;
        followed[slot] |= (byte) way;
        return isFirst;
    }

    private void await(long entry, int leftBefore) {
        int vertex = Entries.neighbour(entry);
        int length = 0;
        for (int lane : lanes) {
            length += lists.length(vertex, lane);
        }
        if (length == 0) {
            return;
        }
        pending.add(entry);
        pending.add(leftBefore);
        due += length;
        if (vertex == busiest) {
            dueAtBusiest += length;
        } else if (length > dueAtBusiest) {
            busiest = vertex;
            dueAtBusiest = length;
        }
    }
}
