package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.chronomatch.graph.Edge;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.ColumnScope;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.BoundExpressions;
import org.chronomatch.internal.plan.GroupPlan;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Statistics;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.internal.window.Window;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * The groups that have a live match, with their aggregates. Matches enter and edges expire in steps, and after each it tells
 * which groups that step has touched. Time is the {@linkplain Window#serial serial number} of the edge at which a match expires.
 */
public final class Aggregation {
    private final Plan plan;
    private final GroupPlan groupPlan;
    private final LiveGroups groups;
    private final DistinctInputs[] measures;
    private final int sharedCount;
    private final GroupScope scope = new GroupScope();

    private @Nullable Value[] sharedValues = new Value[0];
    private boolean[] isTouched = new boolean[0];
    private int[] touched = new int[0];
    private int touchedCount;

    /** Null unless it has been asked for. */
    private @Nullable KeptEvidence kept;

    private long retracted = Long.MIN_VALUE;

    /** @param shows whether groups will be shown in events; else only what {@code HAVING} reads is kept */
    public Aggregation(Plan plan, Window window, boolean shows, Statistics statistics) {
        this.plan = plan;
        groupPlan = plan.groups();
        groups = new LiveGroups(plan.readings(0).keys(), window);
        measures = new DistinctInputs[shows ? groupPlan.measures().size() : groupPlan.testedMeasures()];
        for (int i = 0; i < measures.length; i++) {
            measures[i] = new DistinctInputs(
                    groupPlan.measures().get(i),
                    plan.readings(0).measures().get(i),
                    plan.isUnique(),
                    window,
                    statistics);
        }
        sharedCount = shows ? groupPlan.sharedValues().size() : groupPlan.testedSharedValues();
    }

    /** From now on it keeps the edges of its matches, for {@link #evidence}. */
    public void keepEvidence(Window window) {
        kept = new KeptEvidence(window);
    }

    public boolean keepsEvidence() {
        return kept != null;
    }

    /** The serial number up to which matches have expired. */
    public long retracted() {
        return retracted;
    }

    /** Up to so many edges of a group, as it was when that was the serial number up to which matches had expired. */
    public Evidence evidence(int group, long expired, int limit) {
        return requireNonNull(kept).of(group, expired, limit);
    }

    /** The vertices of a group that has no other keys. */
    public GroupKey verticesOf(int group) {
        return groups.verticesOf(group);
    }

    /** How many of the plan's measures it keeps, from the first. */
    public int measureCount() {
        return measures.length;
    }

    /** Whether some measure is of the matches themselves, so that every one has to be added. */
    public boolean countsMatches() {
        return groupPlan.measures().subList(0, measures.length).stream()
                .map(GroupPlan.Measure::argument)
                .anyMatch(argument -> argument == null || argument.elements().isEmpty());
    }

    /** Takes a match in. Unless it {@link #countsMatches}, the same one may come again. */
    public void add(int query, PartialMatch match, long until) {
        BoundExpressions readings = plan.readings(query);
        int known = groups.size();
        int group = groups.enter(readings.keys(), match, until);
        if (group == LiveGroups.NO_GROUP) {
            return;
        }
        if (groups.size() > known) {
            start(group, readings, match);
        }
        touch(group);
        if (kept != null) {
            kept.add(group, match, until, retracted);
        }
        for (int i = 0; i < measures.length; i++) {
            List<BoundExpression> arguments = readings.measures().get(i);
            if (groupPlan.measures().get(i).argument() == null) {
                measures[i].addMatch(group, match, until);
            }
            for (int hop = 0; hop < arguments.size(); hop++) {
                measures[i].add(group, arguments.get(hop), match, until);
            }
        }
    }

    private void start(int group, BoundExpressions readings, PartialMatch match) {
        if (group >= isTouched.length) {
            int capacity = groups.capacity();
            isTouched = Arrays.copyOf(isTouched, capacity);
            touched = Arrays.copyOf(touched, capacity);
            sharedValues = Arrays.copyOf(sharedValues, Window.arraySize((long) sharedCount * capacity));
            for (DistinctInputs measure : measures) {
                measure.accumulator.growTo(capacity);
            }
        }
        for (int i = 0; i < sharedCount; i++) {
            Value value = readings.shared().get(i).code().value(match);
            sharedValues[sharedCount * group + i] = value == null ? null : Values.sameForEquals(value);
        }
    }

    /** The group of a match that has been added; -1 if it is in none. */
    public int find(int query, PartialMatch match) {
        return groups.find(plan.readings(query).keys(), match);
    }

    /** Lets the matches go that expire with the edges up to one. */
    public void retractThrough(long serial) {
        retracted = serial;
        for (DistinctInputs measure : measures) {
            for (int group; (group = measure.retractOneThrough(serial)) >= 0; ) {
                touch(group);
            }
        }
        for (int group; (group = groups.endOneThrough(serial)) != LiveGroups.NO_GROUP; ) {
            touch(group);
        }
    }

    private void touch(int group) {
        if (!isTouched[group]) {
            isTouched[group] = true;
            touched[touchedCount++] = group;
        }
    }

    public int touchedCount() {
        return touchedCount;
    }

    public int touched(int index) {
        return touched[index];
    }

    /** Forgets what was touched, and the groups that have no match left. */
    public void endStep() {
        while (touchedCount > 0) {
            int group = touched[--touchedCount];
            isTouched[group] = false;
            if (!groups.isLive(group)) {
                groups.remove(group);
                if (kept != null) {
                    kept.remove(group);
                }
                Arrays.fill(sharedValues, sharedCount * group, sharedCount * (group + 1), null);
            }
        }
    }

    /** Whether a group has a live match, and its condition holds. */
    public boolean holds(int group) {
        scope.group = group;
        return groups.isLive(group) && groupPlan.condition().holds(scope);
    }

    public List<String> keysOf(int group) {
        return groups.keysOf(group);
    }

    /** See {@link GroupPlan#countedMeasure}. */
    public long count(int group) {
        return measures[groupPlan.countedMeasure()].accumulator.size(group);
    }

    /** The values of {@code RETURN}. */
    public List<@Nullable Value> returned(int group) {
        scope.group = group;
        return Term.valuesOf(groupPlan.returned(), scope);
    }

    /** Its columns are those that {@link GroupPlan} has numbered. */
    private final class GroupScope implements ColumnScope {
        int group;

        @Override
        public long number(int slot, int column) {
            if (column % 2 == 0) {
                return measures[column / 2].accumulator.number(group);
            }
            return value(slot, column) instanceof NumberValue number ? number.packed() : Decimals.UNPACKED;
        }

        @Override
        public long numberOrHash(int slot, int column) {
            return number(slot, column);
        }

        @Override
        public @Nullable Value value(int slot, int column) {
            return column % 2 == 0
                    ? measures[column / 2].accumulator.value(group)
                    : sharedValues[sharedCount * group + column / 2];
        }

        @Override
        public Edge edge(int slot) {
            throw new IllegalStateException("a group has no edges of its own");
        }

        @Override
        public boolean isReversed(int slot) {
            return false;
        }

        @Override
        public boolean isBefore(int earlier, int later) {
            return false;
        }
    }
}
