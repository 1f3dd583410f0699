package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.TreeMap;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.ListValue;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.jspecify.annotations.Nullable;

/** {@code min}, {@code max} and {@code collect}: each group's values in order, with how often it has each. */
final class SortedValues extends Accumulator {
    private final Aggregate aggregate;
    /** Null for a group that has none. */
    private final List<@Nullable TreeMap<Value, Integer>> ofGroup = new ArrayList<>();

    SortedValues(Aggregate aggregate) {
        this.aggregate = aggregate;
    }

    @Override
    boolean keepsValues() {
        return true;
    }

    @Override
    boolean readsValues() {
        return true;
    }

    @Override
    boolean takes(Value value) {
        return aggregate == Aggregate.COLLECT ? super.takes(value) : !Values.isNull(value) && super.takes(value);
    }

    @Override
    void growTo(int groups) {
        super.growTo(groups);
        ofGroup.addAll(Collections.nCopies(groups - ofGroup.size(), null));
    }

    @Override
    void add(int group, long number, @Nullable Value value) {
        super.add(group, number, value);
        change(group, 1, value);
    }

    @Override
    void retract(int group, long number, @Nullable Value value) {
        super.retract(group, number, value);
        change(group, -1, value);
    }

    private void change(int group, int times, @Nullable Value value) {
        TreeMap<Value, Integer> values = ofGroup.get(group);
        values = values != null ? values : new TreeMap<>(Values::sortOrder);
        values.merge(requireNonNull(value), times, (had, more) -> had + more == 0 ? null : had + more);
        ofGroup.set(group, values.isEmpty() ? null : values);
    }

    @Override
    long number(int group) {
        return aggregate != Aggregate.COLLECT && value(group) instanceof NumberValue number
                ? number.packed()
                : Decimals.UNPACKED;
    }

    @Override
    @Nullable
    Value value(int group) {
        TreeMap<Value, Integer> values = ofGroup.get(group);
        if (aggregate != Aggregate.COLLECT) {
            return values == null ? null : aggregate == Aggregate.MIN ? values.firstKey() : values.lastKey();
        }
        List<Value> items = new ArrayList<>();
        if (values != null) {
            values.forEach((value, times) -> items.addAll(Collections.nCopies(times, value)));
        }
        return new ListValue(items);
    }
}
