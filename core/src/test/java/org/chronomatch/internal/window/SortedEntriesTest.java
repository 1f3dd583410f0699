package org.chronomatch.internal.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.SplittableRandom;
import java.util.TreeSet;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SortedEntriesTest {
    private record Pair(long key, int position) {}

    @ParameterizedTest
    @ValueSource(ints = {1, 7, 100_000})
    void aRangeHoldsWhatASortedSetDoesWhileTheWindowGrowsAndShrinks(int keys) {
        SplittableRandom random = new SplittableRandom(keys);
        SortedEntries sorted = new SortedEntries();
        TreeSet<Pair> expected =
                new TreeSet<>(Comparator.comparingLong(Pair::key).thenComparingInt(Pair::position));
        Deque<Pair> window = new ArrayDeque<>();
        long[] found = new long[4000];
        for (int step = 0; step < 20_000; step++) {
            boolean growing = step / 2500 % 2 == 0;
            if (window.isEmpty() || random.nextInt(10) < (growing ? 8 : 1)) {
                Pair pair = new Pair(random.nextInt(keys) - keys / 2, step);
                window.add(pair);
                expected.add(pair);
                sorted.insert(pair.key(), Entries.of(step, 5));
            } else {
                Pair oldest = window.remove();
                expected.remove(oldest);
                sorted.remove(oldest.key(), Entries.of(oldest.position(), 5));
            }
            if (step % 20 == 0) {
                long least = random.nextLong(keys) - keys / 2;
                long most = least + random.nextInt(keys);
                long from = sorted.seek(least, 0);
                long to = sorted.seek(most, Integer.MAX_VALUE);
                int[] inRange = expected.subSet(new Pair(least, 0), new Pair(most, Integer.MAX_VALUE)).stream()
                        .mapToInt(Pair::position)
                        .toArray();

                int copied = sorted.copy(from, to, 0, Integer.MAX_VALUE, found, 0, found.length);

                assertThat(Arrays.stream(found, 0, copied)
                                .mapToInt(Entries::position)
                                .toArray())
                        .isEqualTo(inRange);
                assertThat(sorted.count(from, to, Integer.MAX_VALUE)).isEqualTo(inRange.length);
            }
        }
    }
}
