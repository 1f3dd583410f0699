package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.util.Arrays;
import java.util.List;
import org.chronomatch.internal.plan.BoundExpression;
import org.chronomatch.internal.plan.BoundExpressions;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.search.PartialMatch;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/**
 * What tells a group apart: numbers, such as those of its data vertices, and values. A key that is only looked up is refilled, so
 * that asking allocates nothing.
 */
public final class GroupKey {
    /** Whoever is being watched chooses the values, so their hash has a random seed. */
    private static final long SEED = (System.nanoTime() * 0x9E3779B97F4A7C15L) | 1;

    /** There is always at least one number. */
    final int[] numbers;

    final @Nullable Object[] values;

    public GroupKey(int numbers, int values) {
        this.numbers = new int[Math.max(1, numbers)];
        this.values = new Object[values];
    }

    /** An empty key for the groups of a plan. */
    public static GroupKey of(Plan plan) {
        return new GroupKey(
                plan.keyVertices().length, plan.expressions(0).valueKeys().size());
    }

    /** Takes the keys of a match that has them all mapped; false if one is missing. */
    public boolean fill(BoundExpressions expressions, PartialMatch match) {
        List<BoundExpression> keys = expressions.keys();
        for (int key = 0, number = 0, value = 0; key < keys.size(); key++) {
            if (keys.get(key).isIdentity()) {
                numbers[number++] = match.image(keys.get(key).vertices()[0]);
            } else if ((values[value++] = keys.get(key).keyIn(match)) == null) {
                return false;
            }
        }
        return true;
    }

    public GroupKey copy() {
        GroupKey copy = new GroupKey(numbers.length, values.length);
        System.arraycopy(numbers, 0, copy.numbers, 0, numbers.length);
        System.arraycopy(values, 0, copy.values, 0, values.length);
        return copy;
    }

    /** The data vertex for one of {@link Plan#keyVertices}. */
    public int vertex(int index) {
        return numbers[index];
    }

    /** The value of one of {@link BoundExpressions#valueKeys}. */
    public Object value(int index) {
        return requireNonNull(values[index]);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof GroupKey that
                && Arrays.equals(numbers, that.numbers)
                && Arrays.equals(values, that.values);
    }

    @Override
    public int hashCode() {
        int hash = 0;
        for (int number : numbers) {
            hash = mix(hash, number);
        }
        for (Object value : values) {
            hash = mix(hash, value);
        }
        return hash;
    }

    /** Adds a number to a hash code, whose high bits are the well mixed ones. */
    static int mix(int hash, int number) {
        return (hash + number) * 0x9E3779B1;
    }

    static int mix(int hash, @Nullable Object value) {
        if (value instanceof List<?> items) {
            int mixed = hash;
            for (Object item : items) {
                mixed = mix(mixed, item);
            }
            return mixed;
        }
        return value == null
                ? hash
                : mix(hash, value instanceof String text ? Long.hashCode(Texts.hash(text, SEED)) : value.hashCode());
    }
}
