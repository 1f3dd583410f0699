package org.chronomatch.internal.engine;

import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Set;
import org.chronomatch.internal.aggregate.Aggregates;
import org.chronomatch.internal.aggregate.Deadlines;
import org.chronomatch.internal.aggregate.GroupKey;
import org.chronomatch.internal.aggregate.Groups;
import org.chronomatch.internal.function.Scope;
import org.chronomatch.internal.plan.Bits;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.BoundExpressions;
import org.chronomatch.internal.plan.Footprint;
import org.chronomatch.internal.plan.Profile;
import org.chronomatch.internal.search.Backtracker;
import org.chronomatch.internal.search.DominancePruning;
import org.chronomatch.internal.search.LiveRange;
import org.chronomatch.internal.search.MatchVisitor;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.search.Projection;
import org.chronomatch.internal.search.SearchOperator;

/**
 * Feeds {@link Aggregates} from searches, without listing the matches.
 *
 * <p>An aggregate takes each input once, and only has to know until when some match has it. So for each input one projection
 * seeks the longest-lasting match: a semi-join. {@code count(*)} is the sum of counts that do not list either.
 */
final class AggregateSearch extends SearchOperator {
    /** Stands for the group of a search that is for all groups. */
    private static final int EVERY_GROUP = -2;

    /** One argument of a measure. */
    private record Argument(int measure, BoundExpression expression) {}

    private final GroupSearch search;
    private final Searcher searcher;
    private final Aggregates aggregates;
    private final Groups groups;
    private final GroupKey probe = new GroupKey(plan);

    /** Whether every group is kept from its first match on, and not only once it has passed a gate. */
    private final boolean keepsAll = plan.groupStrategy().gate().isEmpty();

    /** Whether all that it has to know of a group is until when that has a match. */
    private final boolean keepsOnlyLiveness;

    // For each query.
    private final Argument[][] arguments = new Argument[plan.queries().size()][];
    private final List<List<Pass>> passes = new ArrayList<>();

    private final MatchVisitor adder = found -> add();
    private int matchesLeft;
    private final MatchVisitor adderOfFew = found -> add() && matchesLeft-- > 0;

    /**
     * The groups that any match which enters may open or update, even one that adds nothing, such as those whose condition has
     * come to hold at an expiry. */
    private final BitSet armed = new BitSet();

    private boolean arrivalsShowKeys = true;
    private int target = EVERY_GROUP;

    /** What the present search has been begun with. */
    private Footprint seed = Footprint.NONE;

    /** Its group, if the seed shows the keys and there has been a match; and until when the best match so far lasts. */
    private int seedGroup = Groups.ABSENT;

    private long seedUntil;

    /** If not {@link Deadlines#NONE}, all matches are said to last until then. */
    private long fixedDeadline = Deadlines.NONE;

    AggregateSearch(GroupSearch search, Groups groups, Aggregates aggregates) {
        super(search.workspace);
        this.search = search;
        searcher = search.searcher;
        this.aggregates = aggregates;
        this.groups = groups;
        keepsOnlyLiveness =
                aggregates.measures().isEmpty() && plan.groupStrategy().opensAtAnyMatch();
        for (int query = 0; query < plan.queries().size(); query++) {
            List<Argument> own = new ArrayList<>();
            BitSet measures = aggregates.measures();
            for (int measure = measures.nextSetBit(0); measure >= 0; measure = measures.nextSetBit(measure + 1)) {
                for (BoundExpression expression :
                        plan.expressions(query).measures().get(measure)) {
                    own.add(new Argument(measure, expression));
                }
            }
            arguments[query] = own.toArray(new Argument[0]);
            arrivalsShowKeys &= plan.groupStrategy().arrivalShowsKeys(query);
            passes.add(new ArrayList<>());
            for (Footprint footprint : plan.expressions(query).footprintsOf(measures)) {
                passes.get(query).add(new Pass(query, footprint));
            }
        }
    }

    /** Takes the matches that a step brings into the groups that are kept, or out of their counts. */
    void update(GroupStep step) {
        begin(step, search);
        while ((keepsAll || groups.size() > 0) && search.next()) {
            target = EVERY_GROUP;
            updateGroups(step);
            search.setGroup(null);
        }
    }

    /** Sets any thread's search to those matches of a step that can change what is kept. */
    void begin(GroupStep step, GroupSearch own) {
        own.ofQueued(step.firstSearch, step.endOfSearches, null);
        if (keepsOnlyLiveness) {
            own.keepToFirstMatches();
        }
    }

    /** At a hub, it is cheaper to try each of the few groups that are kept than to find all that the edge adds to. */
    private void updateGroups(GroupStep step) {
        // A key that is a value would not narrow the search for its group.
        Set<Integer> kept = keepsAll
                        || plan.keyVertices().length == 0
                        || match.has(search.expressions().keyFootprint())
                ? null
                : groups.fitting(match);
        if (kept == null || kept.size() >= match.longestList() || (kept.size() >= tuning.shortList() && prunes())) {
            run(step.isEntry, step.live);
            return;
        }
        for (int group : kept) {
            target = group;
            search.setGroup(groups.keyOf(group));
            if (aggregates.isLive(group) && search.again()) {
                run(step.isEntry, step.live);
            }
        }
    }

    /** Whether a search for all groups will pass over what it has seen. */
    private boolean prunes() {
        List<Pass> own = passes.get(workspace.queryIndex());
        boolean all = !aggregates.countsMatches();
        for (int i = 0; i < own.size(); i++) {
            all &= own.get(i).pruning.prunes(match);
        }
        return all;
    }

    /** Takes in all the live matches of a group that has none yet. */
    void fill(int group, GroupKey key, LiveRange live) {
        target = group;
        search.ofGroup(key, live);
        while (search.next()) {
            run(true, live);
        }
    }

    /** Replaces what the aggregates hold with one group as it is now, for a caller that only looks at it. */
    Scope snapshot(GroupKey key, LiveRange live) {
        aggregates.retractThrough(fixedDeadline++, group -> {});
        fill(0, key, live);
        return aggregates.scopeOf(0);
    }

    /** Runs the search that has been begun. */
    private void run(boolean isEntry, LiveRange live) {
        if (isEntry) {
            addInputs(live);
        }
        if (aggregates.countsMatches() && search.again()) {
            count(isEntry ? 1 : -1);
        }
    }

    private void addInputs(LiveRange live) {
        seed = match.footprint();
        seedGroup = Groups.ABSENT;
        boolean showsKeys = search.expressions().keyFootprint().isWithin(seed);
        int group = showsKeys && !(keepsAll && armed.isEmpty()) ? soughtGroup() : Groups.ABSENT;
        if (showsKeys && !keepsAll && group == Groups.ABSENT) {
            return;
        }
        if (plan.maxEdges() == 1 && match.mapped() != 0) {
            add();
            return;
        }
        boolean lacksOneEdge = Bits.atMostOne(match.query().allEdges() & ~match.mapped());
        if (lacksOneEdge && match.longestList() <= tuning.shortList()) {
            searcher.backtracker.list(Backtracker.Goal.MAPPINGS, adder);
            return;
        }
        List<Pass> own = passes.get(workspace.queryIndex());
        if (target != EVERY_GROUP && own.size() > 1 && (addsAllOfFew() || !search.again())) {
            return;
        }
        // One match wakes an armed group. And if there is none, one search should find that out, and not each pass.
        boolean probes = (own.size() > 1 && !lacksOneEdge) || (group != Groups.ABSENT && armed.get(group));
        if (probes && !searcher.backtracker.exists()) {
            return;
        } else if (probes && group != Groups.ABSENT) {
            markChanged(group);
        }
        for (int i = 0; i < own.size() && ((i == 0 && !probes) || search.again()); i++) {
            own.get(i).run();
        }
        for (int i = 0; i < own.size() && target == EVERY_GROUP; i++) {
            own.get(i).pruning.sweep(live);
        }
    }

    /** Lists the matches, which is cheaper than a search for each input if they are few; false if it has stopped short. */
    private boolean addsAllOfFew() {
        matchesLeft = Math.min(
                tuning.shortList(), 2 * passes.get(workspace.queryIndex()).size());
        return !searcher.backtracker.list(Backtracker.Goal.MAPPINGS, adderOfFew);
    }

    private void count(int sign) {
        if (!match.has(search.expressions().keyFootprint())) {
            searcher.backtracker.list(
                    Backtracker.Goal.MATCHES, found -> changeCount(soughtGroup(), BigInteger.valueOf(sign)));
            return;
        }
        int group = soughtGroup();
        if (group != Groups.ABSENT) {
            changeCount(group, searcher.countEachOnce(0).multiply(BigInteger.valueOf(sign)));
        }
    }

    private boolean changeCount(int group, BigInteger change) {
        if (group != Groups.ABSENT && change.signum() != 0) {
            aggregates.changeMatchCount(group, change);
            markChanged(group);
        }
        return true;
    }

    /** The group of the match, whose keys are mapped, if that is kept and sought. */
    private int soughtGroup() {
        if (target != EVERY_GROUP) {
            return search.admits() ? target : Groups.ABSENT;
        }
        int group = probe.fill(search.expressions(), match) ? groups.find(probe) : Groups.ABSENT;
        return aggregates.isLive(group) ? group : Groups.ABSENT;
    }

    private boolean add() {
        int group = seedGroup != Groups.ABSENT ? seedGroup : startedGroup();
        if (group == Groups.ABSENT) {
            return true;
        }
        long until = isSnapshot() ? fixedDeadline : window.serial(match.oldestPosition());
        // What the seed gives its group is the same in every match, so only one that lasts longer renews it.
        boolean renews = seedGroup == Groups.ABSENT || until > seedUntil;
        if (renews) {
            aggregates.addMatch(group, workspace.queryIndex(), match, until);
            markChanged(group);
            seedGroup = search.expressions().keyFootprint().isWithin(seed) ? group : Groups.ABSENT;
            seedUntil = until;
        }
        effort.report(Profile.Stage.AGGREGATE, 1);
        for (Argument argument : arguments[workspace.queryIndex()]) {
            if (renews || !argument.expression().footprint().isWithin(seed)) {
                aggregates.addInput(group, argument.measure(), argument.expression(), match, until);
            }
        }
        return true;
    }

    /** As {@link #soughtGroup}, but one that is kept from its first match on is numbered now. */
    private int startedGroup() {
        boolean mayStart = keepsAll && target == EVERY_GROUP && probe.fill(search.expressions(), match);
        return mayStart ? groups.numberOf(probe) : soughtGroup();
    }

    private boolean isSnapshot() {
        return fixedDeadline != Deadlines.NONE;
    }

    private void markChanged(int group) {
        if (!isSnapshot()) {
            groups.markChanged(group);
        }
    }

    /** Says whether the next match that enters a group is wanted even if it adds nothing. */
    void setArmed(int group, boolean isArmed, LiveRange live) {
        if (isArmed
                && !armed.get(group)
                && !arrivalsShowKeys
                && plan.groupStrategy().isSearchable()) {
            search.ofGroup(groups.keyOf(group), live);
            search.includeParts();
            while (search.next()) {
                for (Pass pass : passes.get(workspace.queryIndex())) {
                    pass.pruning.restore(match, live);
                }
            }
        }
        armed.set(group, isArmed);
    }

    /** The search for the inputs that one footprint holds. */
    private final class Pass implements Projection {
        private final BoundExpressions expressions;
        private final Footprint footprint;
        private final List<Argument> own = new ArrayList<>();
        private final DominancePruning pruning;

        Pass(int query, Footprint footprint) {
            expressions = plan.expressions(query);
            this.footprint = footprint;
            for (Argument argument : arguments[query]) {
                if (argument.expression().footprint().isWithin(footprint)) {
                    own.add(argument);
                }
            }
            pruning = new DominancePruning(workspace, query, footprint, this::isDominated);
        }

        void run() {
            Backtracker.Goal goal = isSnapshot() ? Backtracker.Goal.EACH_CHOICE : Backtracker.Goal.LONGEST_LASTING;
            searcher.backtracker.project(goal, footprint, target == EVERY_GROUP ? pruning : null, this);
        }

        private boolean isDominated(PartialMatch part) {
            if (!probe.fill(expressions, part)) {
                return true;
            }
            int group = groups.find(probe);
            return knownUntil(group, part) >= window.serial(part.oldestPosition()) && !armed.get(group);
        }

        /** Until when a group has all that a choice gives it. */
        private long knownUntil(int group, PartialMatch choice) {
            long until = aggregates.liveUntil(group);
            if (until == Deadlines.NONE || (armed.get(group) && !groups.isChanged(group))) {
                return Deadlines.NONE;
            }
            for (int i = 0; i < own.size() && until != Deadlines.NONE; i++) {
                until = Math.min(
                        until,
                        aggregates.until(group, own.get(i).measure(), own.get(i).expression(), choice));
            }
            return until;
        }

        @Override
        public int wantedFrom(PartialMatch match) {
            int group = soughtGroup();
            if (group == Groups.ABSENT) {
                return keepsAll && target == EVERY_GROUP && probe.fill(expressions, match) ? ANY : NONE;
            }
            long until = knownUntil(group, match);
            return until == Deadlines.NONE ? ANY : isSnapshot() ? NONE : (int) (until - window.serial(0)) + 1;
        }

        @Override
        public boolean visit(PartialMatch match) {
            return add();
        }
    }
}
