package org.chronomatch.text;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.SplittableRandom;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class ShortIdsTest {
    @Test
    void aPackedIdContainsJustTheCharactersOfItsText() {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 2000; round++) {
            String id = random.ints(random.nextInt(1, 10), 1, 128)
                    .mapToObj(Character::toString)
                    .collect(Collectors.joining());
            long packed = ShortIds.pack(id, 0, id.length());
            for (char c = 1; c < 128; c++) {
                assertThat(ShortIds.contains(packed, c)).isEqualTo(id.indexOf(c) >= 0);
            }
        }
    }
}
