package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.Set;
import java.util.concurrent.atomic.AtomicBoolean;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.plan.Tally;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.window.Window;

/**
 * Reports groups, and stores neither matches nor the groups that are below their threshold.
 *
 * <p>An arrival is searched only for the closed groups to which it adds a match, and each of those is counted afresh, up
 * to its threshold. A group that reaches it is open. It then costs nothing until its <em>deadline</em>, an expiry
 * before which it cannot close. There it is counted again, and either closes or gets a later deadline.
 */
final class GroupReporter implements Reporter, Projection {
    /** A count in an event is exact up to this or the threshold, whichever is more. */
    static final long MAX_REPORTED_COUNT = 1_000_000;

    private static final int MAX_REMEMBERED_GROUPS = 4096;

    private record Deadline(long time, long serial, GroupKey group) implements Comparable<Deadline> {
        @Override
        public int compareTo(Deadline other) {
            return time != other.time ? Long.compare(time, other.time) : Long.compare(serial, other.serial);
        }
    }

    private final Plan plan;
    private final Window window;
    private final Agenda agenda;
    private final FilterSwitch[] filters;
    private final Engine.Options options;
    private final AtomicBoolean stopped;
    private final Searcher searcher;
    private final GroupCounter counter;
    private final long threshold;
    private final int shortList;

    private final Set<GroupKey> open = new HashSet<>();
    private final PriorityQueue<Deadline> deadlines = new PriorityQueue<>();
    private final OtherSide otherSide;

    /** The closed groups to which the present arrival may add a match, each with the oldest position in one such match. */
    private Map<GroupKey, Integer> touched = new LinkedHashMap<>();

    private final GroupKey probe;

    /**
     * For some closed groups that were dear to count: the values of the distinct vertex at that count. While new matches
     * only repeat those, the group stays below its threshold, however many parallel edges pile up.
     */
    private final Map<GroupKey, int[]> knownValues = new LinkedHashMap<>();

    /** The value of the distinct vertex in the present search, if its first edge fixes that; else -1. */
    private int seededValue;

    private long occurrences;
    private long opened;
    private boolean silent;

    GroupReporter(Engine.Parts parts) {
        plan = parts.plan();
        window = parts.window();
        agenda = parts.agenda();
        filters = parts.filters();
        options = parts.options();
        stopped = parts.stopped();
        searcher = parts.newSearcher();
        counter = new GroupCounter(parts, searcher);
        threshold = plan.pattern().grouping().orElseThrow().threshold();
        shortList = options.tuning().shortList();
        probe = new GroupKey(plan.groupVertices().length);
        otherSide = new OtherSide(plan, window, options.tuning());
    }

    @Override
    public Searcher[] searchers() {
        return new Searcher[] {searcher};
    }

    @Override
    public void arrived(int position, int liveStart) {
        agenda.addArrival(position, liveStart);
        for (int search = 0; search < agenda.size(); search++) {
            if (agenda.begin(search, searcher.workspace) && !otherSide.rulesOut(searcher.workspace.match())) {
                seekGroups(search, liveStart);
            }
        }
        agenda.clear();
        if (!touched.isEmpty()) {
            // A new map, since clearing one costs as much as it ever held.
            Map<GroupKey, Integer> groups = touched;
            touched = new LinkedHashMap<>();
            groups.forEach((group, oldest) -> openIfDue(group, oldest, position, liveStart));
        }
    }

    /** Runs a search that has been begun, or others in its place that are cheaper. */
    private void seekGroups(int search, int liveStart) {
        PartialMatch match = searcher.workspace.match();
        int distinct = plan.distinctVertex();
        int neighbours = otherSide.plan(agenda.edge(search), match);
        if (neighbours == OtherSide.FROM_THE_EDGE) {
            seededValue = distinct >= 0 && match.isBound(distinct) ? match.image(distinct) : -1;
            project(agenda.query(search));
            return;
        }
        searcher.workspace.tally().add(Statistic.SEARCHES_FROM_OTHER_SIDE, 1);
        seededValue = match.image(distinct);
        int groupVertex = otherSide.groupVertex(agenda.edge(search));
        int centre = match.image(groupVertex);
        for (int i = 0; i < neighbours; i++) {
            searcher.workspace.begin(0, filters[0].filter(), liveStart, window.end());
            match.bind(groupVertex, centre);
            match.bind(distinct, otherSide.neighbour(i));
            project(0);
        }
    }

    private void project(int query) {
        searcher.backtracker.project(this);
        filters[query].noteDeadEnds(searcher.workspace.effort().deadEnds());
    }

    @Override
    public int[] vertices() {
        return plan.groupVertices();
    }

    @Override
    public boolean wants(PartialMatch match) {
        probe.fill(plan.groupVertices(), match);
        if (open.contains(probe) || touched.containsKey(probe)) {
            return false;
        }
        int[] known = knownValues.get(probe);
        return known == null || Arrays.binarySearch(known, seededValue) < 0;
    }

    @Override
    public boolean visit(PartialMatch match) {
        touched.put(probe.fill(plan.groupVertices(), match).copy(), match.oldestPosition());
        return true;
    }

    /** @param oldest the oldest position in one match of the group */
    private void openIfDue(GroupKey group, int oldest, int position, int liveStart) {
        Tally tally = searcher.workspace.tally();
        long scannedBefore = tally.get(Statistic.ENTRIES_SCANNED);
        knownValues.remove(group);
        if (threshold > 1 && counter.count(group, liveStart, threshold) < threshold) {
            if (plan.distinctVertex() >= 0 && tally.get(Statistic.ENTRIES_SCANNED) - scannedBefore > 4L * shortList) {
                remember(group);
            }
            return;
        }
        // The matches that opened it keep it open at least until one of them expires. Most groups have no others.
        int lastsUntil = threshold == 1 ? oldest : counter.oldestWitness();
        EventSink sink = silent ? null : options.sink();
        long count = sink == null ? 0 : counter.count(group, liveStart, Math.max(threshold, MAX_REPORTED_COUNT));
        if (stopped.get()) {
            return;
        }
        occurrences += silent ? 0 : 1;
        open.add(group);
        if (sink != null) {
            counter.showEvidence(
                    group, liveStart, match -> sink.groupOccurred(ids(group), count, window.time(position), match));
        }
        if (!silent && occurrences == options.limit()) {
            stopped.set(true);
        }
        deadlines.add(new Deadline(window.time(lastsUntil), ++opened, group));
    }

    private void remember(GroupKey group) {
        if (knownValues.size() == MAX_REMEMBERED_GROUPS) {
            knownValues.remove(knownValues.keySet().iterator().next());
        }
        knownValues.put(group, counter.values());
    }

    private void setDeadline(GroupKey group, long serial, int liveStart) {
        deadlines.add(
                new Deadline(window.time(counter.lastStartThatReaches(group, liveStart, threshold)), serial, group));
    }

    @Override
    public void expiring(int position) {
        long time = window.time(position);
        if (position + 1 < window.end() && window.time(position + 1) == time) {
            return;
        }
        while (!deadlines.isEmpty() && deadlines.element().time() <= time && !stopped.get()) {
            Deadline due = deadlines.remove();
            long count = counter.count(due.group(), position + 1, threshold);
            if (count == threshold) {
                setDeadline(due.group(), due.serial(), position + 1);
            } else {
                open.remove(due.group());
                EventSink sink = options.sink();
                if (sink != null && options.expirations() && !silent && !stopped.get()) {
                    sink.groupExpired(ids(due.group()), count, time);
                }
            }
        }
    }

    private List<String> ids(GroupKey group) {
        List<String> ids = new ArrayList<>();
        for (int i = 0; i < plan.groupVertices().length; i++) {
            ids.add(window.vertexId(group.vertex(i)));
        }
        return ids;
    }

    @Override
    public boolean isFull() {
        return true;
    }

    @Override
    public void flush() {}

    @Override
    public void setSilent(boolean silent) {
        this.silent = silent;
    }

    @Override
    public BigInteger occurrences() {
        return BigInteger.valueOf(occurrences);
    }
}
