package org.chronomatch.value;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ColumnStyleTest {
    private static final NumberStyle POINT = new NumberStyle(DecimalMark.POINT, false, true, true, "USD");
    private static final NumberStyle COMMA = new NumberStyle(DecimalMark.COMMA, false, false, true, "");

    private static ColumnStyle numbers(NumberStyle style) {
        return new ColumnStyle(ValueType.NUMBER, false, style, DateStyle.UNKNOWN);
    }

    /** "=5" for the number 5, "~5" for text that reads as 5, and else what it looks like. */
    private static String describe(Value value) {
        if (value instanceof TextValue text) {
            return text.look() == TextValue.Look.NUMERAL
                    ? "~" + text.asNumber()
                    : text.look().name();
        }
        return value instanceof InstantValue date ? date.instant().toString() : "=" + value.shown();
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', quoteCharacter = '`', textBlock = """
            10.50; =10.50; =10.50
            1,200; =1200; =1.200
            1.200; =1.200; =1200
            $1,200.50; =1200.50; =1200.50
            1.200,50 €; =1200.50; =1200.50
            R$ 5,10; =5.10; =5.10
            1 200; =1200; =1200
            1'200.5; =1200.5; =1200.5
            ₹1,23,456; =123456; =123456
            (4.80); =-4.80; =-4.80
            ($4.80); =-4.80; =-4.80
            $(4.80); =-4.80; =-4.80
            75.25-; =-75.25; =-75.25
            -$2.00; =-2.00; =-2.00
            −3; =-3; =-3
            1.5e3; =1.5E+3; =1.5E+3
            007; ~7; ~7
            2e3; ~2000; ~2000
            0x1bc1; ~7105; ~7105
            22,80,443; ~2280443; ~2280443
            1000 USD; ~1000; QUANTITY
            USD 80.00; ~80.00; QUANTITY
            EUR 80.00; QUANTITY; QUANTITY
            90%; QUANTITY; QUANTITY
            5 MB; QUANTITY; QUANTITY
            10.110.11.200; WORDS; WORDS
            192.168.100.200; WORDS; WORDS
            1.200.000.000; WORDS; =1200000000
            7F; WORDS; WORDS
            R1042; WORDS; WORDS
            1.2.10; WORDS; WORDS
            -5-; WORDS; WORDS
            1e999999999; WORDS; WORDS
            NA; NULL_WORD; NULL_WORD
            """)
    void aCellAmongNumbersIsWhatItsColumnMakesOfIt(String cell, String withPoint, String withComma) {
        assertThat(describe(numbers(POINT).read(cell, false))).isEqualTo(withPoint);
        assertThat(describe(numbers(COMMA).read(cell, false))).isEqualTo(withComma);
        assertThat(numbers(POINT).read(cell, false).text()).isEqualTo(cell);
    }

    @ParameterizedTest
    @CsvSource(delimiter = ';', textBlock = """
            1,200; DOUBTFUL_NUMBER
            $1,200; ~1200
            +49 171 123 456; ~49171123456
            2026-04-07T10:00:00+02:00; 2026-04-07T08:00:00Z
            2026-04-07T10:00+02:00[Europe/Paris]; 2026-04-07T08:00:00Z
            2026-04-07; 2026-04-07T00:00:00Z
            Mar 25, 2026 9:00 PM; 2026-03-25T21:00:00Z
            25/03/2026; 2026-03-25T00:00:00Z
            03/04/2026; DOUBTFUL_DATE
            2026-02-30; WORDS
            """)
    void aCellOfAnUnknownColumnIsShownAsItWasWritten(String cell, String expected) {
        Value value = ColumnStyle.UNKNOWN.read(cell, false);
        assertThat(describe(value)).isEqualTo(expected);
        assertThat(value.shown()).isEqualTo(cell);
    }

    @Test
    void aDeclaredTypeSettlesAColumn() {
        ColumnStyle text = new ColumnStyle(ValueType.TEXT, true, POINT, DateStyle.UNKNOWN);
        assertThat(Values.equal(text.read("1.10", false), text.read("1.1", false)))
                .isEqualTo(Truth.FALSE);
        assertThat(Values.order(text.read("10", false), text.read("9", false))).isNegative();
        assertThat(Values.isNull(text.read("NA", false))).isFalse();
        ColumnStyle number = new ColumnStyle(
                ValueType.NUMBER, true, new NumberStyle(DecimalMark.POINT, true, true, true, "%"), DateStyle.UNKNOWN);
        assertThat(Stream.of("007", "90%", "0x10").map(cell -> describe(number.read(cell, true))))
                .containsExactly("=7", "=90", "=16");
    }

    @Test
    void anyTextHasAValueThatKeepsIt() {
        SplittableRandom random = new SplittableRandom(1);
        String signs = "0123456789012..,, -+()$€%eExUSD/:T'[]";
        for (int round = 0; round < 100_000; round++) {
            String cell = random.ints(random.nextInt(14), 0, signs.length())
                    .mapToObj(at -> "" + signs.charAt(at))
                    .collect(Collectors.joining());
            for (ColumnStyle style : List.of(ColumnStyle.UNKNOWN, numbers(POINT), numbers(COMMA))) {
                assertThat(style.read(cell, false).text()).isEqualTo(cell);
            }
        }
    }
}
