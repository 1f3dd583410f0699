package org.chronomatch.internal.engine;

import java.util.Arrays;
import java.util.function.Consumer;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.Workspace;
import org.chronomatch.internal.window.Window;

/** Answers questions about one group from the window alone, by searches that start with its vertices bound. */
final class GroupCounter implements Projection {
    /** A count is dear if it reads more entries than so many short lists have. */
    private static final int DEAR_LISTS = 4;

    private final Plan plan;
    private final Window window;
    private final SearchQueue queue;
    private final FilterSwitch[] filters;
    private final Searcher searcher;
    private final Workspace workspace;

    /** The distinct vertex, if there is one. */
    private final int[] projected;

    /** For each query, those that its filter has not been told of. */
    private final long[] deadEnds;

    /** The values of the distinct vertex that the last count met. */
    private int[] values = new int[16];

    private boolean[] met = new boolean[0];
    private int valueCount;
    private long visits;
    private long enough;
    private int oldestWitness;
    private long work;

    GroupCounter(Engine.Parts parts, Searcher searcher) {
        plan = parts.plan();
        window = parts.window();
        queue = parts.queue();
        filters = parts.filters();
        this.searcher = searcher;
        workspace = searcher.workspace;
        projected = plan.distinctVertex() >= 0 ? new int[] {plan.distinctVertex()} : new int[0];
        deadEnds = new long[filters.length];
    }

    /** The group's count over a range of positions, or {@code enough} if it is more. */
    long count(GroupKey group, int low, int high, long enough) {
        reset(enough);
        oldestWitness = hasWitnesses(enough) ? high : low;
        long workBefore = workDone();
        long count = 0;
        for (int query = 0; query < filters.length && count < enough; query++) {
            begin(query, group, low, high);
            if (hasWitnesses(enough)) {
                searcher.backtracker.project(this);
                count = visits;
            } else {
                searcher.count(enough - count);
                count += searcher.matchesCounted(enough - count);
            }
            noteDeadEnds();
        }
        work = workDone() - workBefore;
        return count;
    }

    /** Whether a count up to so many goes through single matches. Other counts multiply, and cannot say how long they last. */
    boolean hasWitnesses(long enough) {
        return plan.distinctVertex() >= 0 || enough == 1;
    }

    private void reset(long enough) {
        this.enough = enough;
        visits = 0;
        while (valueCount > 0) {
            met[values[--valueCount]] = false;
        }
        if (plan.distinctVertex() >= 0 && met.length < window.vertexCapacity()) {
            met = new boolean[window.vertexCapacity()];
        }
    }

    private long workDone() {
        return workspace.statistics().get(Statistic.ENTRIES_SCANNED);
    }

    /** Whether the last count was worth not repeating. */
    boolean wasDear() {
        return work > (long) DEAR_LISTS * workspace.tuning().shortList();
    }

    /** A position from which on the group still has the count that the last {@link #count} found. */
    int oldestWitness() {
        return oldestWitness;
    }

    /** The last position from which on the group's count reaches a threshold, given that the last count did. */
    int lastStartThatReaches(GroupKey group, int high, long threshold) {
        int reaches = oldestWitness;
        for (int fails = high; fails - reaches > 1; ) {
            int middle = (reaches + fails) >>> 1;
            if (count(group, middle, high, threshold) == threshold) {
                reaches = oldestWitness;
            } else {
                fails = middle;
            }
        }
        return reaches;
    }

    void addLastCountTo(CountUpperBounds.UpperBound ceiling, long count) {
        for (int i = 0; i < valueCount; i++) {
            ceiling.addValue(values[i]);
        }
        ceiling.addMatches(plan.distinctVertex() >= 0 ? 0 : count);
    }

    /** Raises a group's ceiling by what the matches of an arrival add, or by enough to reach the threshold. */
    void raise(CountUpperBounds.UpperBound ceiling, GroupKey group, GroupStep arrival, long threshold) {
        workspace.statistics().add(Statistic.CEILINGS_RAISED, 1);
        for (int search = arrival.firstSearch; search < arrival.endOfSearches; search++) {
            if (queue.begin(search, workspace) && bind(group, plan, workspace.match())) {
                reset(threshold);
                if (plan.distinctVertex() >= 0) {
                    searcher.backtracker.project(this);
                } else {
                    searcher.count(threshold);
                }
                addLastCountTo(ceiling, searcher.count.saturated());
                noteDeadEnds();
            }
        }
    }

    /** Shows one match of the group. */
    void showEvidence(GroupKey group, int low, int high, Consumer<PartialMatch> viewer) {
        boolean[] shown = {false};
        for (int query = 0; query < filters.length && !shown[0]; query++) {
            begin(query, group, low, high);
            searcher.backtracker.listFirst(match -> {
                viewer.accept(match);
                shown[0] = true;
                return false;
            });
        }
    }

    /** Shows every match that the group has in one query. */
    void listAll(int query, GroupKey group, int low, int high, Consumer<PartialMatch> viewer) {
        begin(query, group, low, high);
        searcher.backtracker.listWithRepeats(match -> {
            viewer.accept(match);
            workspace.effort().step();
            return !workspace.effort().isHalted();
        });
    }

    private void begin(int query, GroupKey group, int low, int high) {
        workspace.begin(query, filters[query].filter(), low, high);
        bind(group, plan, workspace.match());
    }

    /** False if the vertices that are bound already are not those of the group. */
    static boolean bind(GroupKey group, Plan plan, PartialMatch match) {
        int[] vertices = plan.groupVertices();
        for (int i = 0; i < vertices.length; i++) {
            if (!match.isBound(vertices[i]) && !match.isTaken(group.vertex(i))) {
                match.bind(vertices[i], group.vertex(i));
            } else if (!match.isBound(vertices[i]) || match.image(vertices[i]) != group.vertex(i)) {
                return false;
            }
        }
        return true;
    }

    /** Call after each search of this thread. */
    void noteDeadEnds() {
        deadEnds[workspace.queryIndex()] += workspace.effort().deadEnds();
    }

    /** Call only while no thread searches, since it may start or stop a filter. */
    void passOnDeadEnds() {
        for (int query = 0; query < filters.length; query++) {
            filters[query].noteDeadEnds(deadEnds[query]);
            deadEnds[query] = 0;
        }
    }

    @Override
    public int[] vertices() {
        return projected;
    }

    @Override
    public boolean wantsFew() {
        return enough < GroupReporter.MAX_REPORTED_COUNT;
    }

    @Override
    public boolean wants(PartialMatch match) {
        return plan.distinctVertex() < 0 || !met[match.image(plan.distinctVertex())];
    }

    @Override
    public boolean visit(PartialMatch match) {
        if (plan.distinctVertex() >= 0) {
            if (valueCount == values.length) {
                values = Arrays.copyOf(values, 2 * valueCount);
            }
            values[valueCount] = match.image(plan.distinctVertex());
            met[values[valueCount++]] = true;
        }
        oldestWitness = Math.min(oldestWitness, match.oldestPosition());
        return ++visits < enough;
    }
}
