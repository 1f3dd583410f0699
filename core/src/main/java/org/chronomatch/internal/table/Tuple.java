package org.chronomatch.internal.table;

import java.util.Arrays;
import java.util.List;
import org.chronomatch.text.Texts;
import org.jspecify.annotations.Nullable;

/** The key of a {@link TupleTable}: some numbers and some values. One that is only looked up is refilled, and so allocates nothing. */
public class Tuple {
    /** Whoever is being watched chooses the values, so their hash has a random seed. */
    private static final long SEED = (System.nanoTime() * 0x9E3779B97F4A7C15L) | 1;

    private static final Object[] NO_VALUES = {};

    /** There is always at least one number. */
    public final int[] numbers;

    public final @Nullable Object[] values;

    public Tuple(int numbers, int values) {
        this.numbers = new int[Math.max(1, numbers)];
        this.values = values == 0 ? NO_VALUES : new Object[values];
    }

    /** Sets two of the numbers, the second to the low half. */
    public void setLong(int index, long number) {
        numbers[index] = (int) (number >> Integer.SIZE);
        numbers[index + 1] = (int) number;
    }

    @Override
    public final boolean equals(@Nullable Object other) {
        return other instanceof Tuple that
                && Arrays.equals(numbers, that.numbers)
                && Arrays.equals(values, that.values);
    }

    @Override
    public final int hashCode() {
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
    public static int mix(int hash, int number) {
        return (hash + number) * 0x9E3779B1;
    }

    public static int mix(int hash, @Nullable Object value) {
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
