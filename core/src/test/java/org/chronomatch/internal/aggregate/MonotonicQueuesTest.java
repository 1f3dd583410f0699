package org.chronomatch.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Random;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.value.NumberValue;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class MonotonicQueuesTest {
    @ParameterizedTest
    @EnumSource(names = {"MIN", "MAX"})
    void itGivesWhatAHeapDoesWhenInputsLeaveInOrder(Aggregate aggregate) {
        int groups = 3;
        int slots = 64;
        Random random = new Random(3);
        Accumulator queues = Accumulator.ofQueue(aggregate);
        Accumulator heaps = Accumulator.of(aggregate);
        List<Accumulator> both = List.of(queues, heaps);
        both.forEach(accumulator -> accumulator.growTo(groups));
        Deque<Integer> groupsInOrder = new ArrayDeque<>();
        for (int added = 0; added < 10_000; ) {
            if (groupsInOrder.size() == slots || (!groupsInOrder.isEmpty() && random.nextBoolean())) {
                int oldest = (added - groupsInOrder.size()) % slots;
                int group = groupsInOrder.remove();
                both.forEach(accumulator -> accumulator.retract(group, oldest));
            } else {
                int input = added++ % slots;
                int group = random.nextInt(groups);
                groupsInOrder.add(group);
                NumberValue number = NumberValue.of(BigDecimal.valueOf(random.nextInt(9) * 10L, random.nextInt(2)));
                both.forEach(accumulator -> accumulator.add(group, input, number.packed(), number));
            }
            for (int group = 0; group < groups; group++) {
                assertThat(String.valueOf(queues.value(group))).isEqualTo(String.valueOf(heaps.value(group)));
            }
        }
    }
}
