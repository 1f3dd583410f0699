package org.chronomatch.language;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.chronomatch.Event;
import org.chronomatch.StreamMatcher;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What a rule means does not depend on how its parts are printed, or turned round. */
class HavingTest {
    /** The first event of a rule on two payments from a to b, with the references R1 and R2. */
    private static Event firstEvent(String rest) {
        List<Event> events = new ArrayList<>();
        StreamMatcher matcher = StreamMatcher.builder(Patterns.parse("MATCH (a)-[x]->(b) WITHIN 10 GROUP BY b " + rest))
                .listener(events::add)
                .build();
        for (int i = 1; i <= 2; i++) {
            matcher.add(Edge.of("a", "b", i).withProperties(Attributes.of(Map.of("ref", "R" + i))));
        }
        return events.get(0);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            count(x) > count(DISTINCT a)          | 2
            count(x) >= count(DISTINCT a) + 1     | 2
            count(DISTINCT a) < count(x)          | 1
            NOT (count(x) <= count(DISTINCT a))   | 2
            """)
    void theCountOfAnEventIsTheFirstThatIsWritten(String having, long count) {
        assertThat(firstEvent("HAVING " + having).group().orElseThrow().count()).isEqualTo(count);
    }

    @Test
    void aggregatesThatPrintAlikeAreKeptApart() {
        Event event = firstEvent("""
                HAVING count(*) >= 2
                RETURN count(CASE WHEN x.ref IN ['R1', 'R2'] THEN 1 END) AS two, count(CASE WHEN x.ref IN ["R1', 'R2"] THEN 1 END) AS one""");

        assertThat(event.values().values()).map(String::valueOf).containsExactly("2", "0");
    }
}
