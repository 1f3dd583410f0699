package org.chronomatch.report;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.chronomatch.Event;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.io.write.Json;
import org.chronomatch.io.write.TimeText;
import org.chronomatch.pattern.TemporalPattern;
import org.junit.jupiter.api.Test;

class ReportTest {
    private static final TimeText TIMES = new TimeText(TimeScale.SECONDS, false);

    @Test
    void theBarsAddUpOverAnySpanOfTime() {
        Histogram histogram = new Histogram();
        LongStream.of(Long.MIN_VALUE, -5, 0, 7, Long.MAX_VALUE).forEach(histogram::add);
        List<?> bars = (List<?>) histogram.describe(TIMES).get("bars");
        assertThat(bars.stream()
                        .mapToLong(bar -> (Long) ((Map<?, ?>) bar).get("count"))
                        .sum())
                .isEqualTo(5);
    }

    @Test
    void aHubLeadsTheRankingAmongAnyNumberOfOthers() {
        Ranking ranking = new Ranking();
        IntStream.range(0, 300_000).forEach(i -> ranking.add(i % 100 == 0 ? "hub" : "v" + i));
        assertThat(Json.of(ranking.describe().get("vertices"))).matches("\\[\\{[^}]*\"hub\".*");
    }

    @Test
    void usersTextCannotEndTheScriptThatHoldsIt() {
        String hostile = "</script><img src=x>";

        TemporalPattern rule = TemporalPattern.builder()
                .name(hostile)
                .edge("x", "a", "b")
                .within(5)
                .build();
        Report report = new Report(List.of(rule), TIMES);
        report.add(
                Event.Type.OCCUR,
                hostile,
                1,
                Map.of("a", hostile, "b", "b"),
                () -> Json.of(Map.of("pattern", hostile)));
        String page = report.html(new Report.Run(List.of("private/folder/edges.csv"), 1, 1, List.of()));
        assertThat(page).contains("\\u003cimg src=x>", "edges.csv").doesNotContain("<img src=x>", "private/folder");
    }

    @Test
    void aNoisyRuleDoesNotCrowdOutARareOne() {
        Sample sample = new Sample();
        for (int i = 0; i < 100_000; i++) {
            String rule = i % 10_000 == 0 ? "rare" : "noisy";
            sample.occurred(rule, List.of("g" + i), () -> rule);
            sample.groupExpired(rule, List.of("g" + i), () -> "closed");
        }
        assertThat(sample.alerts())
                .hasSize(1000)
                .filteredOn(alert -> alert.get(0).json().equals("rare"))
                .hasSize(10)
                .allMatch(alert -> alert.size() == 2);
    }
}
