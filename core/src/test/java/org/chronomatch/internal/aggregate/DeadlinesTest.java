package org.chronomatch.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;

class DeadlinesTest {
    @Test
    void eachThingComesUpOnceAtTheLatestOfItsDeadlines() {
        Random random = new Random(1);
        Deadlines deadlines = new Deadlines();
        Map<Integer, Long> expected = new HashMap<>();
        for (long now = 0; now < 20_000; now += 1 + random.nextInt(3)) {
            for (int i = random.nextInt(4); i > 0; i--) {
                int thing = random.nextInt(500);
                long until = now + random.nextInt(1 + (int) now / 20);
                deadlines.raise(thing, until);
                expected.merge(thing, until, Math::max);
            }
            for (int thing; (thing = deadlines.takeThrough(now)) != Deadlines.NONE; ) {
                assertThat(expected.remove(thing)).isLessThanOrEqualTo(now);
            }
            assertThat(expected.values().stream()
                            .mapToLong(until -> until)
                            .min()
                            .orElse(Long.MAX_VALUE))
                    .isGreaterThan(now);
        }
    }
}
