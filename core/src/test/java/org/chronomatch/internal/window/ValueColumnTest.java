package org.chronomatch.internal.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.chronomatch.internal.function.SingleEdge;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.junit.jupiter.api.Test;

class ValueColumnTest {
    private static Value randomValue(SplittableRandom random) {
        return switch (random.nextInt(6)) {
            case 0 -> NumberValue.of(BigDecimal.valueOf(random.nextInt(-5, 5000), 2));
            case 1 -> NumberValue.of(new BigDecimal("123456789012345678901.5"));
            case 2 -> Value.of("Ωmega" + random.nextInt(9));
            case 3 -> Value.of("é".repeat(random.nextInt(250, 260)));
            default -> Value.of("R" + random.nextInt(1000));
        };
    }

    /** A column keeps numbers, words and objects in three ways, and all three rings grow and wrap on their own. */
    @Test
    void eachValueComesBackAsItWentIn() {
        for (int seed = 0; seed < 100; seed++) {
            SplittableRandom random = new SplittableRandom(seed);
            List<Value> values = new ArrayList<>();
            ValueColumn column = new ValueColumn(scope -> values.get(values.size() - 1));
            int capacity = 0;
            for (int start = 0, end = 0; end < 300; end++) {
                if (end - start == capacity) {
                    capacity = Math.max(4, 2 * capacity);
                    column.grow(capacity);
                }
                values.add(randomValue(random));
                column.enter(end % capacity, new SingleEdge());
                for (int position = start; position <= end; position++) {
                    Value back = column.value(position % capacity);
                    assertThat(back).hasSameClassAs(values.get(position));
                    assertThat(back.text()).isEqualTo(values.get(position).text());
                }
                if (random.nextInt(10) < 8) {
                    column.leave(start++ % capacity);
                }
            }
        }
    }
}
