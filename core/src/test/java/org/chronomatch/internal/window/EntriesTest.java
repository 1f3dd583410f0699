package org.chronomatch.internal.window;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class EntriesTest {
    @Test
    void aSeekFindsTheFirstEntryAtAPositionHoweverUnevenTheList() {
        Random random = new Random(3);
        for (int turn = 0; turn < 300; turn++) {
            long[] entries = new long[random.nextInt(1, 5000)];
            int burstiness = random.nextInt(1, 18);
            for (int i = 0, position = 0; i < entries.length; i++) {
                position += random.nextInt(200) == 0 ? 1 << random.nextInt(burstiness) : 1;
                entries[i] = Entries.of(position, random.nextInt(1000));
            }
            for (int i = 0; i < 30; i++) {
                int from = random.nextInt(entries.length);
                int sought = Entries.position(entries[random.nextInt(entries.length)]) + random.nextInt(-1, 2);
                int expected = IntStream.range(from, entries.length)
                        .filter(at -> Entries.position(entries[at]) >= sought)
                        .findFirst()
                        .orElse(entries.length);
                assertThat(Entries.seek(entries, from, entries.length, sought)).isEqualTo(expected);
            }
        }
    }
}
