package org.chronomatch.internal.engine;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.engine.GroupStep.Touch;
import org.chronomatch.internal.engine.GroupStep.Verdict;
import org.chronomatch.internal.plan.Footprint;
import org.chronomatch.internal.plan.GroupStrategy;
import org.chronomatch.internal.plan.Statistic;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.DominancePruning;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.SearchOperator;

/**
 * One thread's part in the gate: it finds the groups that an entry may bring past it, and tests those for which that is cheap.
 * It only reads what is known of groups, which stays as it is while several threads search.
 */
final class GroupFinder extends SearchOperator implements Projection {
    final GroupCounter counter;

    private final GroupGate gate;
    private final GroupSearch search;

    private final OtherSide otherSide = new OtherSide(workspace);
    private final boolean anyMatchPasses = plan.groupStrategy().gate().get(0).measure() == GroupStrategy.ANY_MATCH;

    /** The key that was last asked about. */
    private GroupKey probe;

    /** The groups of the present step, each with the oldest position in one of its matches. */
    private Map<GroupKey, Integer> found = new LinkedHashMap<>();

    /** Those that have proved expensive to test in this batch. */
    private final Set<GroupKey> expensive = new HashSet<>();

    private int firstLive;
    private boolean halted;

    GroupFinder(GroupSearch search, GroupGate gate) {
        super(search.workspace);
        this.gate = gate;
        this.search = search;

        counter = new GroupCounter(search);
        probe = new GroupKey(plan);
    }

    /** Fills in the touches of an entry, unless a {@link DominancePruning} halts it. */
    void survey(GroupStep step) {
        firstLive = step.live.low();
        halted = false;
        for (int queued = step.firstSearch; queued < step.endOfSearches && !halted; queued++) {
            search.ofQueued(queued, queued + 1, null);
            if (search.next()) {
                seekGroups(step);
            }
        }
        step.surveyed = !halted;
        if (!found.isEmpty()) {
            step.touches = halted ? List.of() : touchesOf(step);
            // A new map, since clearing one costs as much as it ever held.
            found = new LinkedHashMap<>();
        }
    }

    /** Runs a search that has been begun, or others in its place that are cheaper. */
    private void seekGroups(GroupStep step) {
        int neighbours = otherSide.choose();
        if (neighbours == OtherSide.FROM_THE_EDGE) {
            project();
            return;
        }
        step.leavesOutGroups = true;
        statistics.add(Statistic.SEARCHES_FROM_OTHER_SIDE, Math.min(1, neighbours));
        for (int i = 0; i < neighbours && !halted; i++) {
            search.searcher.begin(0, step.live.low(), step.live.high());
            if (otherSide.bind(i)) {
                project();
            }
        }
    }

    private void project() {
        Footprint keys = search.expressions().keyFootprint();
        search.searcher.backtracker.project(
                Backtracker.Goal.EACH_CHOICE, keys, gate.pruning(workspace.queryIndex()), this);
        halted = effort.isHalted();
    }

    @Override
    public int wantedFrom(PartialMatch match) {
        boolean wanted = probe.fill(search.expressions(), match)
                && !gate.isSureToPass(probe, firstLive)
                && !found.containsKey(probe);
        return wanted ? ANY : NONE;
    }

    @Override
    public boolean visit(PartialMatch match) {
        found.put(probe, match.oldestPosition());
        probe = new GroupKey(plan);
        return true;
    }

    private List<Touch> touchesOf(GroupStep step) {
        List<Touch> touches = new ArrayList<>(found.size());
        for (Map.Entry<GroupKey, Integer> group : found.entrySet()) {
            touches.add(
                    anyMatchPasses
                            ? new Touch(group.getKey(), Verdict.PASSES, group.getValue())
                            : test(group.getKey(), step));
        }
        return touches;
    }

    private Touch test(GroupKey group, GroupStep step) {
        if (gate.knows(group) || expensive.contains(group)) {
            return new Touch(group, Verdict.UNTESTED, 0);
        } else if (otherSide.rulesOut(group)) {
            return new Touch(group, Verdict.FAILS, 0);
        }
        boolean passes = counter.passes(group, step.live);
        if (counter.wasExpensive()) {
            expensive.add(group);
        }
        // An expensive failure is repeated by the thread that can keep a bound of it.
        Verdict verdict = passes ? Verdict.PASSES : counter.wasExpensive() ? Verdict.UNTESTED : Verdict.FAILS;
        return new Touch(group, verdict, counter.witness());
    }

    /** Call between batches, when no thread searches. */
    void endBatch() {
        if (!expensive.isEmpty()) {
            expensive.clear();
        }
    }
}
