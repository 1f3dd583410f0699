package org.chronomatch.flink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.chronomatch.flink.job.EmbeddedCluster;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Span;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class FlinkMatcherTest {
    private static Edge pay(String source, String target, long time, Object amount) {
        return Edge.of(source, target, time)
                .withProperties(Attributes.of(
                        Map.of("amount", amount, "due", Instant.ofEpochSecond(time), "tags", List.of("a", 1))));
    }

    @Test
    void valuesReachTheCellsWholeAndABadOneConcernsOnlyItsRule() throws Exception {
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(2, EmbeddedCluster.configuration());
        FlinkMatcher large = FlinkMatcher.of(
                        "large",
                        "MATCH (a)-[x]->(b)-[y]->(c) WHERE x.amount > 1000 AND x.due < y.due AND 1 IN y.tags WITHIN 10")
                .cells(4);
        FlinkMatcher relay = FlinkMatcher.of("relay", "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10")
                .cells(4);
        DataStream<Edge> edges = env.fromData(
                        List.of(pay("a", "b", 1, "$1,200"), pay("b", "c", 2, "pending"), pay("b", "d", 3, 7)),
                        FlinkMatcher.edgeType())
                .assignTimestampsAndWatermarks(relay.watermarks(Duration.ofSeconds(5)));
        assertThat(large.match(edges)
                        .events()
                        .union(relay.match(edges).events())
                        .executeAndCollect(10))
                .map(event -> event.pattern() + " " + event.time())
                .containsExactlyInAnyOrder("large 3", "relay 2", "relay 3");
    }

    @Test
    void aRuleWithNoWindowIsRefusedBeforeAnyJobStarts() {
        assertThatThrownBy(() -> FlinkMatcher.of("open", "MATCH (a)-->(b)-->(c)"))
                .hasMessageContaining("WITHIN");
    }

    @Test
    void neitherARepeatNorAStrayTimeChangesTheEvents() throws Exception {
        StreamExecutionEnvironment env =
                StreamExecutionEnvironment.createLocalEnvironment(1, EmbeddedCluster.configuration());
        FlinkMatcher relay = FlinkMatcher.of("relay", "MATCH (a)-[x]->(b)-[y]->(c) WHERE x BEFORE y WITHIN 10")
                .cells(4)
                .dedupe(true)
                .maxJump(Span.of(100), 2)
                .workBudget(1_000_000);
        Edge first = Edge.of("a", "b", 1).withId("first");
        DataStream<Edge> edges = env.fromData(
                        List.of(
                                first,
                                first,
                                Edge.of("far", "away", 1_000_000).withId("stray"),
                                Edge.of("b", "c", 2).withId("second")),
                        FlinkMatcher.edgeType())
                .assignTimestampsAndWatermarks(relay.watermarks(Duration.ofSeconds(5)));
        assertThat(relay.match(edges).events().executeAndCollect(10))
                .map(MatchEvent::time)
                .singleElement()
                .hasToString("2");
    }
}
