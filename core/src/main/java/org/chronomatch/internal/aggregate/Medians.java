package org.chronomatch.internal.aggregate;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.util.BitSet;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * {@code median}: the middle input, or the mean of the middle two. A group's lower half is in one heap and its upper half in
 * another, and the lower has as many inputs as the upper or one more. So a change takes logarithmic time.
 */
final class Medians extends Accumulator {
    private static final BigDecimal TWO = BigDecimal.valueOf(2);

    private final ValueHeaps lower = new ValueHeaps(Aggregate.MAX);
    private final ValueHeaps upper = new ValueHeaps(Aggregate.MIN);
    private final BitSet isUpper = new BitSet();

    @Override
    void growTo(int groups) {
        super.growTo(groups);
        lower.growTo(groups);
        upper.growTo(groups);
    }

    @Override
    void add(int group, int input, long number, @Nullable Value value) {
        super.add(group, input, number, value);
        boolean goesUp = lower.size(group) > 0 && isAboveLowerHalf(group, number, value);
        isUpper.set(input, goesUp);
        (goesUp ? upper : lower).add(group, input, number, value);
        balance(group);
    }

    private boolean isAboveLowerHalf(int group, long number, @Nullable Value value) {
        if (Decimals.isPacked(number) && Decimals.isPacked(lower.number(group))) {
            return Decimals.compare(number, lower.number(group)) > 0;
        }
        NumberValue own = value == null ? NumberValue.ofPacked(number) : (NumberValue) value;
        return own.compareWith((NumberValue) requireNonNull(lower.value(group))) > 0;
    }

    @Override
    void retract(int group, int input) {
        super.retract(group, input);
        (isUpper.get(input) ? upper : lower).retract(group, input);
        balance(group);
    }

    private void balance(int group) {
        if (lower.size(group) < upper.size(group)) {
            moveRoot(group, upper, lower);
        } else if (lower.size(group) > upper.size(group) + 1) {
            moveRoot(group, lower, upper);
        }
    }

    private void moveRoot(int group, ValueHeaps from, ValueHeaps to) {
        int input = from.root(group);
        to.add(group, input, from.number(group), Decimals.isPacked(from.number(group)) ? null : from.value(group));
        from.retract(group, input);
        isUpper.flip(input);
    }

    @Override
    long bytes() {
        return lower.bytes() + upper.bytes();
    }

    @Override
    long number(int group) {
        if (size(group) == 0) {
            return Decimals.MISSING;
        }
        return size(group) % 2 == 1
                ? lower.number(group)
                : Decimals.divide(Decimals.add(lower.number(group), upper.number(group)), Decimals.pack(2, 0));
    }

    @Override
    @Nullable
    Value value(int group) {
        if (Decimals.isPacked(number(group))) {
            return NumberValue.ofPacked(Decimals.shortest(number(group)));
        }
        if (!(lower.value(group) instanceof NumberValue low)) {
            return null;
        }
        NumberValue high = size(group) % 2 == 1 ? low : (NumberValue) requireNonNull(upper.value(group));
        return NumberValue.of(low.decimal().add(high.decimal()).divide(TWO)).shortest();
    }
}
