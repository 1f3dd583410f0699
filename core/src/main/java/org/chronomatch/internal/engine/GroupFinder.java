package org.chronomatch.internal.engine;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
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
import org.chronomatch.internal.table.TupleTable;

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

    private final GroupKey probe = new GroupKey(plan);

    /** The groups of the present step, and by their numbers, the oldest position in one match of each. */
    private final TupleTable found = new TupleTable(probe, () -> 0);

    private int[] witnesses = new int[0];

    /** Those that have proved expensive to test in this batch. */
    private final TupleTable expensive = new TupleTable(probe, () -> 0);

    private int firstLive;
    private boolean halted;

    GroupFinder(GroupSearch search, GroupGate gate) {
        super(search.workspace);
        this.gate = gate;
        this.search = search;
        counter = new GroupCounter(search);
    }

    /** Fills in the touches of an entry, unless a {@link DominancePruning} halts it. */
    void survey(GroupStep step) {
        firstLive = step.live.low();
        halted = false;
        search.ofQueued(step.firstSearch, step.endOfSearches, null);
        search.keepToGroupsOf(this);
        if (anyMatchPasses) {
            search.keepToFirstMatches();
        }
        while (!halted && search.next()) {
            seekGroups(step);
        }
        step.surveyed = !halted;
        if (found.size() > 0) {
            step.touches = halted ? List.of() : touchesOf(step);
            found.clear();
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
            search.searcher.begin(0, step.live.low(), step.live.high(), null);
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
                && found.find(probe) == TupleTable.ABSENT
                && !gate.isSureToPass(probe, firstLive);
        return wanted ? ANY : NONE;
    }

    /** The probe is still the key that was last wanted. */
    @Override
    public boolean visit(PartialMatch match) {
        int number = found.add(probe);
        witnesses = number < witnesses.length ? witnesses : Arrays.copyOf(witnesses, found.capacity());
        witnesses[number] = match.oldestPosition();
        return true;
    }

    private List<Touch> touchesOf(GroupStep step) {
        List<Touch> touches = new ArrayList<>(found.size());
        for (int number = 0; number < found.size(); number++) {
            GroupKey group = found.keyOf(number, new GroupKey(plan));
            touches.add(anyMatchPasses ? new Touch(group, Verdict.PASSES, witnesses[number]) : test(group, step));
        }
        return touches;
    }

    private Touch test(GroupKey group, GroupStep step) {
        if (gate.knows(group) || expensive.find(group) != TupleTable.ABSENT) {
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
        expensive.clear();
    }
}
