package org.chronomatch;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** A budget stops the matcher that has used it up, and no other. */
class BudgetTest {
    private static final int EDGES = 4000;
    private static final Expression FIRST = Expression.property("x", "amount");
    private static final Expression SECOND = Expression.property("y", "amount");

    private static TemporalPattern.Builder relay() {
        return TemporalPattern.builder()
                .edge("x", "a", "b")
                .edge("y", "b", "c")
                .before("x", "y")
                .within(10 * EDGES);
    }

    /** So many edges go into one vertex, and then as many out. */
    private static StreamMatcher throughHub(StreamMatcher.Builder builder) {
        StreamMatcher matcher = builder.build();
        for (int i = 0; i < 2 * EDGES; i++) {
            Edge edge = i < EDGES ? Edge.of("in" + i, "hub", i) : Edge.of("hub", "out" + i, i);
            matcher.add(edge.withProperties(Attributes.of(Map.of("amount", i + 1))));
        }
        return matcher;
    }

    /** Each reads all of the hub's edges for each arrival, in another part of the engine, and finds nothing. */
    static Stream<TemporalPattern> scans() {
        Expression never = FIRST.times(SECOND).equalTo(Expression.literal(-1));
        return Stream.of(
                        relay().where(never),
                        relay().where(never).groupBy(Grouping.by("b")),
                        relay().where(never)
                                .groupBy(Grouping.by("a")
                                        .having(Expression.aggregate("sum", FIRST)
                                                .isNull())),
                        TemporalPattern.builder()
                                .edge("y", "b", "c")
                                .within(10 * EDGES)
                                .without(Absence.of(PatternEdge.of("x", "a", "b"))
                                        .where(Expression.before("x", "y"))
                                        .where(never)))
                .map(TemporalPattern.Builder::build);
    }

    @ParameterizedTest
    @MethodSource("scans")
    void eachEntryThatIsReadIsCharged(TemporalPattern rule) {
        for (StreamMatcher.Builder builder :
                List.of(StreamMatcher.builder(rule), StreamMatcher.builder(rule).listener(event -> {}))) {
            StreamMatcher matcher = throughHub(builder.workBudget(100_000));

            assertThat(matcher.isStopped()).isTrue();
            assertThat(matcher.statistics().get("entries_scanned")).isBetween(80_000L, 120_000L);
        }
    }

    @ParameterizedTest
    @ValueSource(ints = {1000, 1500, 2047, 2049})
    void aRuleThatEarnsWhatItSpendsIsNeverStopped(int budget) {
        TemporalPattern payment =
                TemporalPattern.builder().edge("x", "a", "b").within(10).build();

        assertThat(throughHub(StreamMatcher.builder(payment).workBudget(budget)).isStopped())
                .isFalse();
        assertThat(throughHub(StreamMatcher.builder(payment).workBudget(budget / 4))
                        .isStopped())
                .isTrue();
    }

    static Stream<TemporalPattern> pairsThroughHub() {
        Expression total = Expression.aggregate("sum", SECOND).atLeast(Expression.literal(1));
        return Stream.of(
                        Grouping.by("a", "c"),
                        Grouping.by("a", "c").having(total),
                        Grouping.by("a").having(total))
                .map(grouping -> relay().groupBy(grouping).build());
    }

    @ParameterizedTest
    @MethodSource("pairsThroughHub")
    void groupsAndTheirInputsCountAsMemory(TemporalPattern rule) {
        StreamMatcher matcher = throughHub(StreamMatcher.builder(rule).memoryBudget(5_000_000));

        assertThat(matcher.isStopped()).isTrue();
        assertThat(matcher.peakMemory()).isBetween(5_000_000L, 10_000_000L);
        assertThat(throughHub(StreamMatcher.builder(relay().build()).memoryBudget(5_000_000))
                        .isStopped())
                .isFalse();
    }

    @Test
    void soDoesAWindowThatIsRestored() {
        List<Edge> edges = IntStream.range(0, 2 * EDGES)
                .mapToObj(i -> Edge.of("a" + i, "b" + i, i))
                .toList();
        StreamMatcher matcher = StreamMatcher.builder(relay().build())
                .listener(event -> {})
                .memoryBudget(500_000)
                .build();

        matcher.restore(edges, 2 * EDGES);

        assertThat(matcher.isStopped()).isTrue();
        assertThat(matcher.windowSize()).isBetween(100, EDGES);
    }
}
