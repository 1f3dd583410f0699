package org.chronomatch.io.write;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.NumberValue;
import org.junit.jupiter.api.Test;

class JsonTest {
    @Test
    void aLineIsSafeOnATerminalAndAlwaysValidUtf8() {
        assertThat(Json.of("é\n\u001b\u007f\u009b\u2028\ud83d\"\\"))
                .isEqualTo("\"é\\n\\u001b\\u007f\\u009b\\u2028\\ud83d\\\"\\\\\"");
    }

    @Test
    void numbersKeepTheirDigitsButAreNeverWrittenOutWithoutEnd() {
        assertThat(Json.of(Arrays.asList(
                        new BigDecimal("1.50"), new BigDecimal("1E+3"), new BigDecimal("1E+300"), 7L, null, true)))
                .isEqualTo("[1.50,1000,1E+300,7,null,true]");
    }

    @Test
    void anyTextAndAnyDecimalReadBackAsTheyWere() throws IOException {
        SplittableRandom random = new SplittableRandom(1);
        for (int round = 0; round < 20_000; round++) {
            StringBuilder text = new StringBuilder();
            random.ints(random.nextInt(300), 0, 1 << random.nextInt(1, 20))
                    .filter(c -> Character.getType(c) != Character.SURROGATE)
                    .forEach(text::appendCodePoint);
            long whole = random.nextLong() >> random.nextInt(Long.SIZE);
            BigDecimal decimal = BigDecimal.valueOf(whole, random.nextInt(20));
            Json json = new Json().open('{').name("n").open('[').text(text + ":");
            json.number(whole).value(NumberValue.of(decimal)).close(']').close('}');

            List<String> tokens = new ArrayList<>();
            try (JsonParser parser = new JsonFactory().createParser(json.toString())) {
                while (parser.nextToken() != null) {
                    tokens.add(parser.getText());
                }
            }
            assertThat(tokens)
                    .containsExactly(
                            "{", "n", "[", text + ":", Long.toString(whole), decimal.toPlainString(), "]", "}");
        }
    }

    @Test
    void anEdgeIsWrittenTheSameFromTheCache() {
        List<String> events = new ArrayList<>();
        JsonEvents json = new JsonEvents(new TimeText(TimeScale.SECONDS, false));
        StreamMatcher matcher = StreamMatcher.builder(
                        TemporalPattern.builder().edge("x", "a", "b").within(5).build())
                .expirations(true)
                .listener(event -> events.add(json.toJson(event)))
                .build();
        matcher.add(Edge.of("é", "b", 1));
        matcher.finish();
        assertThat(events)
                .hasSize(2)
                .allMatch(
                        event -> event.endsWith(
                                "\"edges\":{\"x\":{\"id\":\"1\",\"source\":\"é\",\"target\":\"b\",\"time\":1,\"labels\":[],\"properties\":{}}}}"));
    }
}
