package org.chronomatch.internal.engine;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.function.Scope;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.pattern.Notes;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.jspecify.annotations.Nullable;

/**
 * Decides when an open group is reported again: as its rule's {@code @update} says, or for a caller that follows some of the returned
 * values, whenever one of those changes.
 */
final class GroupUpdates {
    /**
     * What was last reported of a group.
     *
     * @param time that of the edge which caused it. Entries all come equally long after their edges
     * @param values those that are watched
     * @param atEntry whether it was when matches entered
     */
    private record Report(long time, List<@Nullable Value> values, boolean atEntry) {}

    private static final int BYTES_PER_REPORT = 160;

    private final long period;
    private final long delay;
    private final boolean followsChanges;
    private final List<String> names = new ArrayList<>();
    private final List<Term> watched = new ArrayList<>();
    private final Map<Integer, Report> reports = new HashMap<>();

    /** @param followed the names of the values whose changes are wanted, in place of the rule's own updates */
    private GroupUpdates(Plan plan, Set<String> followed) {
        Notes notes = plan.pattern().notes();
        followsChanges = !followed.isEmpty();
        period = notes.updateEvery()
                .map(span -> span.toTicks(plan.frame().scale())
                        .min(BigInteger.valueOf(Long.MAX_VALUE))
                        .longValue())
                .orElse(0L);
        delay = plan.timing().delay();
        Iterator<Term> terms = plan.groups().returned().iterator();
        for (String name : plan.pattern().returned().keySet()) {
            Term term = terms.next();
            if ((followsChanges ? followed : notes.updateWhenDoubled()).contains(name)) {
                names.add(name);
                watched.add(term);
            }
        }
    }

    /** Null if nobody wants updates. */
    static @Nullable GroupUpdates of(Plan plan, Engine.Options options) {
        Set<String> followed = new HashSet<>(options.followedValues());
        followed.retainAll(plan.pattern().returned().keySet());
        boolean wanted = options.sink() != null && (plan.pattern().notes().hasUpdates() || !followed.isEmpty());
        return wanted ? new GroupUpdates(plan, followed) : null;
    }

    /** Takes a step after which a group is open, and returns whether it was so before and is now to be reported again. */
    boolean review(int group, boolean isEntry, long time, Scope aggregates) {
        Report last = reports.get(group);
        if (last != null && !isEntry && !followsChanges) {
            return false;
        }
        Report present = new Report(time, Term.valuesOf(watched, aggregates), isEntry);
        boolean isDue = last != null && (followsChanges ? hasChanged(last, present) : hasGrown(last, present));
        if (last == null || isDue) {
            reports.put(group, present);
        }
        return isDue;
    }

    private static boolean hasChanged(Report last, Report present) {
        boolean changed = present.atEntry() && !last.atEntry();
        for (int i = 0; i < last.values().size() && !changed; i++) {
            Value before = last.values().get(i);
            Value now = present.values().get(i);
            changed = (before == null || now == null)
                    ? (before == null) != (now == null)
                    : !Values.keyOf(before).equals(Values.keyOf(now));
        }
        return changed;
    }

    private boolean hasGrown(Report last, Report present) {
        boolean grown = period > 0 && Long.compareUnsigned(present.time() - last.time(), period) >= 0;
        for (int i = 0; i < last.values().size() && !grown; i++) {
            grown = hasDoubled(
                    numberIn(last.values().get(i)), numberIn(present.values().get(i)));
        }
        return grown;
    }

    /** Twice 0 is 0, so a value has to rise as well. One that was missing has doubled as soon as it is there. */
    private static boolean hasDoubled(@Nullable BigDecimal before, @Nullable BigDecimal now) {
        return now != null && (before == null || (now.compareTo(before) > 0 && now.compareTo(before.add(before)) >= 0));
    }

    private static @Nullable BigDecimal numberIn(@Nullable Value value) {
        NumberValue number = value == null ? null : value.asNumber();
        return number == null || !number.isBounded() ? null : number.decimal();
    }

    /** Whether the next match that enters an open group is wanted even if it adds nothing. */
    boolean awaitsEntry(int group) {
        Report last = reports.get(group);
        return last != null && !(followsChanges && last.atEntry());
    }

    /** Call when a group has closed. */
    void forget(int group) {
        reports.remove(group);
    }

    /** Takes up what an earlier matcher last reported of an open group: the time of the event, and its values. */
    void restore(int group, long time, Map<String, BigDecimal> values) {
        List<@Nullable Value> own = new ArrayList<>();
        for (String name : names) {
            own.add(values.containsKey(name) ? NumberValue.of(values.get(name)) : null);
        }
        reports.put(group, new Report(time - delay, own, true));
    }

    long bytes() {
        return (long) BYTES_PER_REPORT * reports.size();
    }
}
