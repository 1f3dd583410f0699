package org.chronomatch.internal.path;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.BitSet;
import org.chronomatch.internal.filter.CandidateFilter;
import org.chronomatch.internal.filter.ListingFilter;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.Query;
import org.chronomatch.internal.plan.Route;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.Effort;
import org.chronomatch.internal.search.SearchOperator;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Entries;
import org.jspecify.annotations.Nullable;

/**
 * The edges that lie on some walk along a {@link Course}, whatever its length, and how many hops can come before and after each. For a
 * cycle, that is the cycle union of Blanuša, Atasu and Ienne (arXiv 2301.01068). It tells which lengths are worth a search, and leaves
 * that search no dead end but a vertex that comes twice, or a condition that is not in the route's {@linkplain Route#step step}.
 *
 * <p>It is found from both ends, always on the side that is cheaper. One side that runs dry has seen every path. And where both sides have
 * only the same hub left, they have between them, since a path passes it once. So the list of a hub is read only on the way to another.
 *
 * <p>Between two hubs, a search that takes the shortest list at each step may still read far less. So the corridor has a budget.
 * Past that the searches go without it, until they have spent several times as much, which is its next budget. */
public final class Corridor extends SearchOperator implements ListingFilter {
    private static final int BUDGET_GROWTH = 4;

    private final Route route;
    private final int mostHops;
    private final long firstBudget;
    private final Frontier forward;
    private final Frontier backward;

    /** For each number of hops less one, the queries that have it. */
    private final long[] queriesOfLength = new long[Long.SIZE];

    /** The edges in order of time, as {@link Entries} with their heads. */
    final LongList edges = new LongList();

    /** For each of them, the numbers of hops that the course can have before it and after it, as masks. */
    final LongList hopsBefore = new LongList();

    private final LongList hopsAfter = new LongList();

    /** The same for each vertex, during a pass; else zeros. */
    private long[] hopsAtVertex = new long[0];

    /** While the edges are sorted, a bit for each position and each end that can be the head. */
    private final BitSet marks = new BitSet();

    private @Nullable Course course;
    private boolean isKnown;
    private long queries;

    /** That of the searches which it serves. */
    private final Effort searches;

    private long lastBudget;
    private long stepsAtLastTry;

    // Of the query that it is the filter of.
    private Query query = match.query();
    private int seed;
    private int hopsBeforeCourse;
    private int hopsAfterCourse;

    /** @param workspace that of the searches which it serves */
    public Corridor(Workspace workspace, Route route) {
        super(workspace.nested());
        searches = workspace.effort;
        this.route = route;
        mostHops = route.mostHops();
        // A group needs only some of its matches, so its searches can more often do without. But where each step is
        // looked up, a corridor reads far less than the lengths of the lists suggest.
        Query step = route.step();
        boolean isLikelyToPay = plan.pattern().grouping().isEmpty() || (step != null && step.joinedEdges() != 0);
        firstBudget = (long) tuning.shortList() * mostHops * (isLikelyToPay ? mostHops : 1);
        forward = new Frontier(this.workspace, route, true);
        backward = new Frontier(this.workspace, route, false);
        for (long rest = route.possibleQueries(); rest != 0; rest &= rest - 1) {
            queriesOfLength[route.hops(Bits.first(rest)).size() - 1] |= Long.lowestOneBit(rest);
        }
    }

    /** The queries that may have a match along a course, as a mask. The answer is kept until another course is asked about. */
    public long queriesAlong(Course wanted) {
        if (!wanted.equals(course)) {
            course = wanted;
            statistics.add(Statistic.CORRIDORS, 1);
            find(wanted, firstBudget);
        }
        tryAgainIfDue();
        return queries;
    }

    private void find(Course course, long budget) {
        edges.size = 0;
        isKnown = (course.seed() != Course.NO_SEED && course.from() == course.to()) || explore(course, budget);
        queries = isKnown ? queriesOf(keepWalks(course), course) : route.possibleQueries();
        lastBudget = Math.max(1, budget);
        stepsAtLastTry = searches.steps();
    }

    private void tryAgainIfDue() {
        if (!isKnown && searches.steps() - stepsAtLastTry > BUDGET_GROWTH * lastBudget) {
            find(requireNonNull(course), BUDGET_GROWTH * lastBudget);
        }
    }

    /** What refuses the candidates of a query that are not on a course, once that has proved worth finding out. */
    public CandidateFilter filterFor(int index, Course wanted) {
        queriesAlong(wanted);
        query = plan.queries().get(index);
        seed = wanted.seed();
        hopsBeforeCourse = wanted.followsSeed() ? 1 : 0;
        hopsAfterCourse = wanted.leadsToSeed() ? 1 : 0;
        return this;
    }

    @Override
    public boolean isKnown() {
        return isKnown;
    }

    @Override
    public int size() {
        return edges.size;
    }

    @Override
    public int positionAt(int index) {
        return Entries.position(edges.items[index]);
    }

    /** Collects all the edges on the course, and some more; false if it has given up. */
    private boolean explore(Course course, long budget) {
        forward.start(course);
        backward.start(course);
        int hops = mostHops - (course.seed() == Course.NO_SEED ? 0 : 1);
        while (forward.rounds + backward.rounds < hops) {
            if (course.from() != Course.ANY && forward.isExhausted()) {
                backward.clear();
                break;
            } else if (course.to() != Course.ANY && backward.isExhausted()) {
                forward.clear();
                break;
            }
            Frontier cheaper = course.to() == Course.ANY
                            || (course.from() != Course.ANY
                                    && forward.spent + forward.due < backward.spent + backward.due)
                    ? forward
                    : backward;
            boolean sharesHub = forward.busiest == backward.busiest && forward.busiest != course.from();
            long besideHub = !sharesHub
                    ? Long.MAX_VALUE
                    : forward.due - forward.dueAtBusiest + backward.due - backward.dueAtBusiest;
            if (besideHub == 0) {
                break;
            } else if (forward.spent + backward.spent + Math.min(cheaper.due, besideHub) > budget
                    || effort.isStopped()) {
                return false;
            } else if (besideHub < cheaper.due - cheaper.spent) {
                forward.advance(forward.busiest);
                backward.advance(backward.busiest);
            } else {
                cheaper.advance(Frontier.NO_VERTEX);
            }
        }
        collect(course);
        return true;
    }

    private void collect(Course course) {
        boolean leaves = course.from() == Course.ANY;
        boolean arrives = course.to() == Course.ANY;
        for (int side = 0; side < 2; side++) {
            LongList reached = side == 0 ? forward.reached : backward.reached;
            for (int i = 0; i < reached.size; i++) {
                int tail = tailOf(reached.items[i]);
                int head = Entries.neighbour(reached.items[i]);
                if (course.allows(tail, head)) {
                    edges.add(reached.items[i]);
                    leaves |= tail == course.from();
                    arrives |= head == course.to();
                }
            }
        }
        edges.size = leaves && arrives ? edges.size : 0;
        sort(course);
    }

    /** Where the edges are a good part of all in the range of the course, it is quicker to mark them and go through the marks. */
    private void sort(Course course) {
        if (edges.size <= (course.high() - course.low()) / Long.SIZE) {
            Arrays.sort(edges.items, 0, edges.size);
            return;
        }
        for (int i = 0; i < edges.size; i++) {
            int position = Entries.position(edges.items[i]);
            marks.set(2 * (position - course.low())
                    + (Entries.neighbour(edges.items[i]) == window.target(position) ? Query.TARGET : Query.SOURCE));
        }
        edges.size = 0;
        for (int mark = marks.nextSetBit(0); mark >= 0; mark = marks.nextSetBit(mark + 1)) {
            int position = course.low() + mark / 2;
            edges.add(Entries.of(position, window.vertexAt(position, mark % 2, false)));
        }
        marks.clear();
    }

    int tailOf(long edge) {
        int position = Entries.position(edge);
        return window.source(position) ^ window.target(position) ^ Entries.neighbour(edge);
    }

    /** Drops the edges that are on no walk from end to end, and returns the lengths of those walks, less one, as a mask. */
    private long keepWalks(Course course) {
        if (edges.size == 0) {
            return 0;
        }
        if (hopsAtVertex.length < window.vertexCapacity()) {
            hopsAtVertex = new long[window.vertexCapacity()];
        }
        countHops(true, course.from(), hopsBefore);
        int vertices = countHops(false, course.to(), hopsAfter);
        long lengths = 0;
        int kept = 0;
        for (int i = 0; i < edges.size; i++) {
            if (hopsBefore.items[i] != 0
                    && hopsAfter.items[i] != 0
                    && (kept == 0 || edges.items[i] != edges.items[kept - 1])) {
                lengths |= Bits.has(hopsBefore.items[i], 0) ? hopsAfter.items[i] : 0;
                edges.items[kept] = edges.items[i];
                hopsBefore.items[kept] = hopsBefore.items[i];
                hopsAfter.items[kept++] = hopsAfter.items[i];
            }
        }
        edges.size = kept;
        // A walk can go back and forth, but a path leaves each vertex once.
        return lengths & Bits.all(Math.min(Long.SIZE, vertices + 1));
    }

    /**
     * Finds for each edge the lengths of the walks between it and one end of the course.
     *
     * @return how many vertices those walks come to
     */
    private int countHops(boolean isForward, int end, LongList hops) {
        int size = edges.size;
        hops.setToZeros(size);
        int direction = isForward ? 1 : -1;
        int settled = isForward ? 0 : size - 1;
        for (int i = settled; i >= 0 && i < size; i += direction) {
            // An edge counts for those that it is not tied with.
            for (; rankOf(settled) != rankOf(i); settled += direction) {
                hopsAtVertex[endOf(settled, isForward)] |= hops.items[settled] << 1;
            }
            int near = endOf(i, !isForward);
            hops.items[i] = near == end ? 1 : hopsAtVertex[near] | (end == Course.ANY ? 1 : 0);
        }
        int vertices = 0;
        for (int i = 0; i < size; i++) {
            vertices += hopsAtVertex[endOf(i, isForward)] != 0 ? 1 : 0;
            hopsAtVertex[endOf(i, isForward)] = 0;
        }
        effort.step(size);
        return vertices;
    }

    private int rankOf(int index) {
        return window.rank(Entries.position(edges.items[index]));
    }

    private int endOf(int index, boolean isHead) {
        return isHead ? Entries.neighbour(edges.items[index]) : tailOf(edges.items[index]);
    }

    /** A seed can be a whole path. A loop is in no list of the route, so it is always sought. */
    private long queriesOf(long lengths, Course course) {
        long found = queriesOfLength[0];
        for (long rest = course.seed() == Course.NO_SEED ? lengths : lengths << 1; rest != 0; rest &= rest - 1) {
            found |= queriesOfLength[Bits.first(rest)];
        }
        return found;
    }

    @Override
    public boolean admits(int edge, int position, boolean reversed) {
        tryAgainIfDue();
        if (!isKnown) {
            return true;
        }
        int before = query.order().linearIndex(edge) - hopsBeforeCourse;
        int after = query.edgeCount() - 1 - query.order().linearIndex(edge) - hopsAfterCourse;
        boolean admits = position == seed || query.isLoop(edge);
        for (int i = Entries.seek(edges.items, 0, edges.size, position);
                i < edges.size && Entries.position(edges.items[i]) == position;
                i++) {
            admits |= Bits.has(hopsBefore.items[i], before) && Bits.has(hopsAfter.items[i], after);
        }
        return admits;
    }
}
