package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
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
 * to its threshold. A group that reaches it is open. It then costs nothing until its <em>deadline</em>, the expiry that
 * would close it if no edge had come since. There it is counted again, and either closes or gets a later deadline.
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
    private Set<GroupKey> touched = new LinkedHashSet<>();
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
    }

    @Override
    public Searcher[] searchers() {
        return new Searcher[] {searcher};
    }

    @Override
    public void arrived(int position, int liveStart) {
        agenda.addArrival(position, liveStart);
        for (int search = 0; search < agenda.size(); search++) {
            if (agenda.begin(search, searcher.workspace)) {
                PartialMatch match = searcher.workspace.match();
                int distinct = plan.distinctVertex();
                seededValue = distinct >= 0 && match.isBound(distinct) ? match.image(distinct) : -1;
                searcher.backtracker.project(this);
                filters[agenda.query(search)].noteDeadEnds(
                        searcher.workspace.effort().deadEnds());
            }
        }
        agenda.clear();
        if (!touched.isEmpty()) {
            // A new set, since clearing one costs as much as it ever held.
            Set<GroupKey> groups = touched;
            touched = new LinkedHashSet<>();
            for (GroupKey group : groups) {
                openIfDue(group, position, liveStart);
            }
        }
    }

    @Override
    public int[] vertices() {
        return plan.groupVertices();
    }

    @Override
    public boolean wants(PartialMatch match) {
        probe.fill(plan.groupVertices(), match);
        if (open.contains(probe) || touched.contains(probe)) {
            return false;
        }
        int[] known = knownValues.get(probe);
        return known == null || Arrays.binarySearch(known, seededValue) < 0;
    }

    @Override
    public boolean visit(PartialMatch match) {
        touched.add(probe.fill(plan.groupVertices(), match).copy());
        return true;
    }

    private void openIfDue(GroupKey group, int position, int liveStart) {
        Tally tally = searcher.workspace.tally();
        long scannedBefore = tally.get(Statistic.ENTRIES_SCANNED);
        knownValues.remove(group);
        if (threshold > 1 && counter.count(group, liveStart, threshold) < threshold) {
            if (plan.distinctVertex() >= 0 && tally.get(Statistic.ENTRIES_SCANNED) - scannedBefore > 4L * shortList) {
                remember(group);
            }
            return;
        }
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
        setDeadline(group, ++opened, liveStart);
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
