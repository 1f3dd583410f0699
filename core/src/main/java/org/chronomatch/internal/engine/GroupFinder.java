package org.chronomatch.internal.engine;

import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.filter.FilterSwitch;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.window.Window;

/**
 * One thread's part in grouping: it finds the groups that an arrival may open, and counts those for which that is cheap.
 * It only reads what is known of groups, which stays as it was at the start of the batch.
 */
final class GroupFinder implements Projection {
    final GroupCounter counter;
    private final Plan plan;
    private final Window window;
    private final SearchQueue queue;
    private final FilterSwitch[] filters;
    private final Searcher searcher;
    private final OpenGroups open;
    private final CountUpperBounds ceilings;
    private final OtherSide otherSide;
    private final Forerunners forerunners;
    private final long threshold;
    private final GroupKey probe;

    /** The groups of the present arrival, each with the oldest position in one of its matches. */
    private Map<GroupKey, Integer> found = new LinkedHashMap<>();

    /** Those that have proved dear to count in this batch. */
    private final Set<GroupKey> dear = new HashSet<>();

    private long oldestLiveTime;

    GroupFinder(Engine.Parts parts, Searcher searcher, OpenGroups open, CountUpperBounds ceilings) {
        plan = parts.plan();
        window = parts.window();
        queue = parts.queue();
        filters = parts.filters();
        this.searcher = searcher;
        this.open = open;
        this.ceilings = ceilings;
        counter = new GroupCounter(parts, searcher);
        otherSide = new OtherSide(plan, window, parts.options().tuning());
        forerunners = new Forerunners(plan, window, parts.options().tuning());
        threshold = plan.pattern().grouping().orElseThrow().threshold();
        probe = new GroupKey(plan.groupVertices().length);
    }

    /** Fills in the touches of an arrival. */
    void find(GroupStep step) {
        oldestLiveTime = window.time(step.low);
        for (int search = step.firstSearch; search < step.endOfSearches; search++) {
            if (queue.begin(search, searcher.workspace)) {
                seekGroups(search, step);
            }
        }
        if (!found.isEmpty()) {
            for (Map.Entry<GroupKey, Integer> group : found.entrySet()) {
                step.touches.add(touch(group.getKey(), group.getValue(), step));
            }
            // A new map, since clearing one costs as much as it ever held.
            found = new LinkedHashMap<>();
        }
    }

    /** Runs a search that has been begun, or others in its place that are cheaper. */
    private void seekGroups(int search, GroupStep step) {
        PartialMatch match = searcher.workspace.match();
        int neighbours = otherSide.plan(queue.edge(search), match);
        if (neighbours == OtherSide.FROM_THE_EDGE) {
            forerunners.narrow(searcher.workspace, queue.edge(search));
            project();
            return;
        }
        step.leavesOutGroups = true;
        if (neighbours > 0) {
            searchFromOtherSide(otherSide.groupVertex(queue.edge(search)), neighbours, step);
        }
    }

    private void searchFromOtherSide(int groupVertex, int neighbours, GroupStep step) {
        searcher.workspace.statistics().add(Statistic.SEARCHES_FROM_OTHER_SIDE, 1);
        PartialMatch match = searcher.workspace.match();
        int centre = match.image(groupVertex);
        for (int i = 0; i < neighbours; i++) {
            if (otherSide.neighbour(i) != centre) {
                searcher.workspace.begin(0, filters[0].filter(), step.low, step.high);
                match.bind(groupVertex, centre);
                match.bind(plan.distinctVertex(), otherSide.neighbour(i));
                project();
            }
        }
    }

    private void project() {
        searcher.backtracker.project(this);
        counter.noteDeadEnds();
    }

    @Override
    public int[] vertices() {
        return plan.groupVertices();
    }

    @Override
    public boolean wantsFew() {
        return false;
    }

    @Override
    public boolean wants(PartialMatch match) {
        probe.fill(plan.groupVertices(), match);
        return !open.staysOpen(probe, oldestLiveTime) && !found.containsKey(probe);
    }

    @Override
    public boolean visit(PartialMatch match) {
        found.put(probe.fill(plan.groupVertices(), match).copy(), match.oldestPosition());
        return true;
    }

    private GroupStep.Touch touch(GroupKey group, int oldest, GroupStep step) {
        if (threshold == 1) {
            return new GroupStep.Touch(group, 1, oldest);
        }
        if (!ceilings.mayHave(group) && !dear.contains(group) && !open.contains(group)) {
            if (otherSide.rulesOut(group)) {
                return new GroupStep.Touch(group, 0, oldest);
            }
            long count = counter.count(group, step.low, step.high, threshold);
            if (counter.wasDear()) {
                dear.add(group);
            }
            if (count == threshold || !counter.wasDear()) {
                return new GroupStep.Touch(group, count, counter.oldestWitness());
            }
        }
        return new GroupStep.Touch(group, GroupStep.UNCOUNTED, oldest);
    }

    /** Call between batches, when no thread searches. */
    void endBatch() {
        counter.passOnDeadEnds();
        if (!dear.isEmpty()) {
            dear.clear();
        }
    }
}
