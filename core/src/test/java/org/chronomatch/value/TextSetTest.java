package org.chronomatch.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class TextSetTest {
    @Test
    void itHoldsWhatAHashSetWould() {
        Random random = new Random(1);
        Supplier<String> word = () -> Integer.toString(random.nextInt(1 << random.nextInt(14)), 3);
        for (int size = 0; size < 3000; size += 1 + size / 2) {
            Set<String> expected = Stream.generate(word).limit(size).collect(Collectors.toSet());

            TextSet set = TextSet.ofLines(String.join(" \r\n\n", expected));

            assertThat(Set.copyOf(set)).isEqualTo(expected);
            Stream.generate(word)
                    .limit(500)
                    .forEach(text -> assertThat(set.contains(text)).isEqualTo(expected.contains(text)));
        }
    }

    @Test
    void aNumberEqualsItsOtherFormsButACodeDoesNot() {
        TextSet set = TextSet.copyOf(List.of("10.50", "007", "3"));

        assertThat(set.hasEqual(NumberValue.of(new BigDecimal("10.5")))).isEqualTo(Truth.TRUE);
        assertThat(set.hasEqual(NumberValue.of(new BigDecimal("3.00")))).isEqualTo(Truth.TRUE);
        assertThat(set.hasEqual(NumberValue.of(7))).isEqualTo(Truth.FALSE);
    }
}
