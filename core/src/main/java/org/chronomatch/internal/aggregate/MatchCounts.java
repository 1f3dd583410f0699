package org.chronomatch.internal.aggregate;

import java.math.BigDecimal;
import java.math.BigInteger;
import org.chronomatch.value.NumberValue;

/** {@code count(*)}, where matches come and go in bulk. Its inputs are the changes, and so are never retracted. */
final class MatchCounts extends Sums {
    MatchCounts() {
        super(false);
    }

    void change(int group, BigInteger matches) {
        NumberValue change = NumberValue.of(new BigDecimal(matches));
        add(group, 0, change.packed(), change);
    }

    void clear(int group) {
        change(group, total(group).negate().toBigInteger());
    }

    /** The number of matches, or the greatest {@code long} if there are more. */
    @Override
    long size(int group) {
        return total(group).min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue();
    }
}
