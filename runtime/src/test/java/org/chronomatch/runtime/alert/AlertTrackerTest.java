package org.chronomatch.runtime.alert;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.chronomatch.Event;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.Span;
import org.chronomatch.runtime.match.MatchSettings;
import org.chronomatch.runtime.order.TimePolicy;
import org.chronomatch.runtime.pipeline.Pipeline;
import org.junit.jupiter.api.Test;

class AlertTrackerTest {
    private static final String RULE = "MATCH (a)-[x]->(b) WITHIN 10";

    /** Times repeat often, so that a quiet period comes or goes between matches of one time. */
    @Test
    void whatWasReportedExpiresAndNothingElseDoesHoweverTheQuietPeriodChanges() {
        for (int seed = 0; seed < 300; seed++) {
            Random random = new Random(seed);
            List<Event> events = new ArrayList<>();
            Pipeline pipeline = new Pipeline(TimePolicy.waiting(Span.of(0)), MatchSettings.listing(true), events::add);
            pipeline.rules().put(Rule.parse("r", RULE));
            pipeline.start(TimeScale.SECONDS, Pipeline.Kept.NONE);
            for (int step = 0, time = 0; step < 20; step++, time += random.nextInt(3) == 0 ? 1 : 0) {
                pipeline.offer(pipeline.number(Edge.of("a", "b" + random.nextInt(2), time)));
                pipeline.advanceTo(time);
                if (random.nextInt(4) == 0) {
                    pipeline.rules().put(Rule.parse("r", (random.nextBoolean() ? "// @quiet 5\n" : "") + RULE));
                }
            }
            pipeline.finish();
            assertThat(edgesOf(events, Event.Type.EXPIRE))
                    .as("seed %d", seed)
                    .containsExactlyInAnyOrderElementsOf(edgesOf(events, Event.Type.OCCUR));
        }
    }

    private static List<String> edgesOf(List<Event> events, Event.Type type) {
        return events.stream()
                .filter(event -> event.type() == type)
                .map(event -> event.match().edge("x").id())
                .toList();
    }
}
