package org.chronomatch.frontend.options;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.Map;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Ties;
import org.chronomatch.value.ValueType;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class OptionsTest {
    private static <T> T parse(T options, String... words) {
        new CommandLine(options).setCaseInsensitiveEnumValuesAllowed(true).parseArgs(words);
        return options;
    }

    @Test
    void typesAreNamedInAnyLetterCaseAndMistakesAreRefused() {
        assertThat(parse(new FormatOptions(), "--type", "Zip=TEXT", "--type", "a=b=time")
                        .options()
                        .types())
                .isEqualTo(Map.of("zip", ValueType.TEXT, "a=b", ValueType.TIME));
        assertThatThrownBy(parse(new ValueOptions(), "--type", "zip=string")::types)
                .hasMessageContainingAll("--type", "COL=text");
        assertThatThrownBy(parse(new ValueOptions(), "--type", "text")::types).hasMessageContaining("COL=text");
        assertThatThrownBy(parse(new ValueOptions(), "--type", "a=text", "--type", "A=number")::types)
                .hasMessageContaining("two types");
    }

    @Test
    void theMeaningGoesIntoTheRule() {
        Rule written = Rule.parse("rule", "MATCH (a)-->(b) WITHIN 5");
        assertThat(parse(new MeaningOptions(), "--unique", "--ties", "arrival", "--undirected")
                        .applyTo(written))
                .isEqualTo(written.undirected().withUnique(true).withTies(Ties.ARRIVAL));
        assertThat(new MeaningOptions().applyTo(written)).isEqualTo(written);
    }

    @Test
    void aLatenessIsNoLessThanNothing() {
        assertThat(parse(new LatenessOption(), "--lateness", "1m").span()).isEqualTo(Span.parse("60s"));
        assertThatThrownBy(parse(new LatenessOption(), "--lateness", "-1")::span)
                .hasMessageContainingAll("--lateness", "negative");
    }
}
