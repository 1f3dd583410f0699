package org.chronomatch.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;

class PlainWordsTest {
    private static final List<String> PIECES = List.of(
            "R", "x", "T", "z", "e", "E", "USD", "EUR", "US$", "$", "€", "jan", "May", "mon", "at", "de", "na", "N/A",
            "nan", "None", "nil", "null", "0", "1", "12", "2026", "0x", " ", "-", "+", ".", ",", "/", ":", "(", ")",
            "%", "_", "é");

    @Test
    void whatAGlanceTakesForWordsIsWordsToAFullReading() {
        ColumnStyle text = new ColumnStyle(ValueType.TEXT, false, NumberStyle.UNKNOWN, DateStyle.UNKNOWN);
        SplittableRandom random = new SplittableRandom(1);
        int evident = 0;
        for (int i = 0; i < 200_000; i++) {
            StringBuilder pieces = new StringBuilder();
            for (int count = random.nextInt(1, 7); count > 0; count--) {
                pieces.append(PIECES.get(random.nextInt(PIECES.size())));
            }
            String cell = pieces.toString();
            byte[] bytes = cell.getBytes(UTF_8);

            long hash = PlainWords.hashIfEvident(bytes, 0, bytes.length);

            if (hash != Decimals.UNPACKED) {
                evident++;
                assertThat(hash).as(cell).isEqualTo(PlainWords.hash(cell));
                assertThat(PlainWords.value(bytes, 0, bytes.length)).isEqualTo(text.read(cell, false));
            }
        }
        assertThat(evident).isGreaterThan(20_000);
    }
}
