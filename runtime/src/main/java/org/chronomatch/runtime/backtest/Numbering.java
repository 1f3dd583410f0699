package org.chronomatch.runtime.backtest;

import java.util.HashMap;
import java.util.Map;

/** Numbers things from 0, so that a set of them is a {@link java.util.BitSet}. */
final class Numbering<T> {
    private final Map<T, Integer> numbers = new HashMap<>();

    int numberOf(T thing) {
        return numbers.computeIfAbsent(thing, unseen -> numbers.size());
    }
}
