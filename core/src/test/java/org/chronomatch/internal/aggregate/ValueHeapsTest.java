package org.chronomatch.internal.aggregate;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.internal.function.Lists;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class ValueHeapsTest {
    @ParameterizedTest
    @EnumSource(names = {"MIN", "MAX", "COLLECT"})
    void itGivesWhatSortingWouldAfterAnyAddsAndRetractions(Aggregate aggregate) {
        Random random = new Random(2);
        Accumulator heaps = Accumulator.of(aggregate);
        heaps.growTo(3);
        Map<Integer, Value> inputs = new HashMap<>();
        for (int turn = 0; turn < 10_000; turn++) {
            int input = random.nextInt(300);
            int group = input % 3;
            if (inputs.remove(input) != null) {
                heaps.retract(group, input);
            } else {
                NumberValue number = NumberValue.of(BigDecimal.valueOf(random.nextInt(40) * 10L, random.nextInt(2)));
                Value value = turn > 5000 && random.nextInt(9) == 0 ? TextValue.fixed("t" + number) : number;
                inputs.put(input, value);
                heaps.add(group, input, value instanceof NumberValue ? number.packed() : Decimals.UNPACKED, value);
            }
            List<String> sorted = inputs.keySet().stream()
                    .filter(own -> own % 3 == group)
                    .map(inputs::get)
                    .sorted(Values::sortOrder)
                    .map(Value::text)
                    .toList();
            if (!sorted.isEmpty()) {
                assertThat(Lists.itemsOf(heaps.value(group)))
                        .map(Value::text)
                        .isEqualTo(
                                aggregate == Aggregate.COLLECT
                                        ? sorted
                                        : List.of(sorted.get(aggregate == Aggregate.MIN ? 0 : sorted.size() - 1)));
            }
        }
    }
}
