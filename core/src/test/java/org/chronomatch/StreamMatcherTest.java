package org.chronomatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.chronomatch.pattern.Expression.literal;
import static org.chronomatch.pattern.Expression.property;

import java.lang.management.ManagementFactory;
import java.math.BigInteger;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.IntStream;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.graph.Vertex;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.TemporalPattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class StreamMatcherTest {
    @Test
    void itNamesThePatternEdgesThatNoEdgeHasFitted() {
        StreamMatcher matcher = StreamMatcher.builder(TemporalPattern.builder()
                        .edge("x", "a", "b")
                        .edge(PatternEdge.of("p", "b", "c").repeated(1, 2))
                        .where(Expression.hasLabel("p", "wire"))
                        .within(10)
                        .build())
                .build();
        assertThat(matcher.unfitEdges()).containsExactly("x", "p");
        matcher.add(Edge.of("a", "b", 1));
        assertThat(matcher.unfitEdges()).containsExactly("p");
        matcher.add(Edge.of("y", "z", 2).withLabels(List.of("wire")));
        assertThat(matcher.unfitEdges()).isEmpty();
    }

    private static final TemporalPattern RELAY = TemporalPattern.builder()
            .edge("x", "a", "b")
            .edge("y", "b", "c")
            .before("x", "y")
            .within(10)
            .build();

    private final List<Event> events = new ArrayList<>();

    @Test
    void eventsArriveWithinTheCallThatCausesThem() {
        StreamMatcher matcher = StreamMatcher.builder(RELAY)
                .listener(events::add)
                .expirations(true)
                .build();
        matcher.add(Edge.of("alice", "bob", 1));
        matcher.add(Edge.of("bob", "carol", 4));
        assertThat(events).hasSize(1);
        assertThat(events.get(0).match().vertex("c").id()).isEqualTo("carol");
        assertThat(events.get(0).match().edge("y").id()).isEqualTo("2");
        assertThat(matcher.nextExpiry()).hasValue(11);
        matcher.advanceTo(10);
        assertThat(events).hasSize(1);
        matcher.advanceTo(11);
        assertThat(events.get(1).type()).isEqualTo(Event.Type.EXPIRE);
        assertThat(events.get(1).time()).isEqualTo(11);
    }

    @Test
    void timeThatGoesBackwardsChangesNothing() {
        StreamMatcher matcher = StreamMatcher.builder(RELAY).build();
        matcher.add(Edge.of("a", "b", 5));
        Map<String, Long> before = matcher.statistics();
        assertThatThrownBy(() -> matcher.add(Edge.of("z", "a", 4))).hasMessageContaining("backwards");
        assertThatThrownBy(() -> matcher.advanceTo(4)).hasMessageContaining("backwards");
        assertThatThrownBy(() -> matcher.addAll(List.of(Edge.of("b", "c", 99), Edge.of("b", "d", 6))))
                .hasMessageContaining("backwards");
        assertThat(matcher.statistics()).isEqualTo(before);
        matcher.add(Edge.of("b", "c", 6));
        assertThat(matcher.occurrences()).isOne();
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 2})
    void aListenerThatThrowsLosesNoEvent(int threads) {
        StreamMatcher matcher = StreamMatcher.builder(RELAY)
                .threads(threads)
                .expirations(true)
                .listener(event -> {
                    events.add(event);
                    throw new ArithmeticException("number " + events.size());
                })
                .build();
        matcher.addAll(List.of(Edge.of("a", "b", 1), Edge.of("z", "b", 2)));
        assertThatThrownBy(() -> matcher.add(Edge.of("b", "c", 3))).hasMessage("number 1");
        assertThatThrownBy(() -> matcher.add(Edge.of("b", "d", 4))).hasMessage("number 3");
        assertThatThrownBy(matcher::finish).hasMessage("number 5");
        assertThat(events).hasSize(8);
        assertThat(matcher.occurrences()).isEqualTo(4);
    }

    @Test
    void aListenerCannotFeedItsOwnMatcher() {
        AtomicReference<StreamMatcher> own = new AtomicReference<>();
        own.set(StreamMatcher.builder(RELAY)
                .listener(event -> own.get().add(Edge.of("c", "d", 9)))
                .build());
        own.get().add(Edge.of("a", "b", 1));
        assertThatThrownBy(() -> own.get().add(Edge.of("b", "c", 2))).isInstanceOf(IllegalStateException.class);
        assertThat(own.get().windowSize()).isEqualTo(2);
    }

    @Test
    void idsAreText() {
        StreamMatcher matcher = StreamMatcher.builder(RELAY).build();
        matcher.addAll(List.of(
                Edge.of("a", "007", 1),
                Edge.of("7", "c", 2),
                Edge.of(Vertex.of("z"), Vertex.of(7), 3),
                Edge.of("7", "c", 4)));
        assertThat(matcher.occurrences()).isOne();
    }

    private static TemporalPattern fan(int size, boolean parallel, boolean ordered) {
        TemporalPattern.Builder builder = TemporalPattern.builder().within(1_000_000);
        for (int i = 0; i < size; i++) {
            builder.edge("e" + i, "hub", parallel ? "leaf" : "leaf" + i);
            if (ordered && i > 0) {
                builder.before("e" + (i - 1), "e" + i);
            }
        }
        return builder.build();
    }

    @ParameterizedTest
    @CsvSource({
        "8,1500,true,true",
        "14,400,true,true",
        "9,300,true,false",
        "10,200,false,false",
        "12,300,false,true",
        "64,66,false,true",
        "64,64,true,false"
    })
    void countsPastTheRangeOfLongAreExact(int size, int edges, boolean parallel, boolean ordered) {
        BigInteger arrangements = BigInteger.ONE;
        BigInteger orders = BigInteger.ONE;
        for (int i = 0; i < size; i++) {
            arrangements = arrangements.multiply(BigInteger.valueOf(edges - i));
            orders = orders.multiply(BigInteger.valueOf(i + 1L));
        }
        for (boolean unique : List.of(false, true)) {
            StreamMatcher matcher = StreamMatcher.builder(fan(size, parallel, ordered))
                    .unique(unique)
                    .build();
            for (int i = 0; i < edges; i++) {
                matcher.add(Edge.of("h", parallel ? "l" : "l" + i, i));
            }
            assertThat(matcher.occurrences()).isEqualTo(ordered || unique ? arrangements.divide(orders) : arrangements);
            assertThat(matcher.statistics().get("search_nodes")).isLessThanOrEqualTo((long) size * edges);
        }
    }

    @ParameterizedTest
    @EnumSource(FilterMode.class)
    void aPathOf64EdgesHas65Vertices(FilterMode filter) {
        TemporalPattern path = TemporalPattern.builder()
                .edge(PatternEdge.of("p", "a", "b").repeated(64, 64))
                .within(100)
                .build();
        StreamMatcher listed =
                StreamMatcher.builder(path).filter(filter).listener(events::add).build();
        StreamMatcher counted = StreamMatcher.builder(path).filter(filter).build();
        for (int i = 0; i < 70; i++) {
            listed.add(Edge.of("v" + i, "v" + (i + 1), i));
            counted.add(Edge.of("v" + i, "v" + (i + 1), i));
        }
        assertThat(events).hasSize(7);
        assertThat(counted.occurrences()).isEqualTo(7);
    }

    @Test
    void aLimitEndsASearchThatWouldNeverEnd() {
        TemporalPattern pattern = fan(10, false, false).toBuilder()
                .edge("last", "z", "hub")
                .label("last", "go")
                .build();
        StreamMatcher matcher =
                StreamMatcher.builder(pattern).limit(5).listener(events::add).build();
        IntStream.range(0, 500).forEach(i -> matcher.add(Edge.of("h", "l" + i, i)));
        matcher.add(Edge.of("z", "h", 500).withLabels(List.of("go")));
        assertThat(events).hasSize(5);
        assertThat(matcher.isStopped()).isTrue();
    }

    @Test
    void conditionsCanBeBuiltInCode() {
        TemporalPattern pattern = RELAY.toBuilder()
                .within(Span.of(Duration.ofSeconds(2)))
                .where(property("x", "amount").plus(property("y", "amount")).equalTo(literal(0.3)))
                .build();
        StreamMatcher matcher = StreamMatcher.builder(pattern)
                .timeScale(TimeScale.of(TimeUnit.MILLISECONDS))
                .build();
        matcher.add(Edge.of("a", "b", 0).withProperties(Attributes.of(Map.of("Amount", 0.1))));
        matcher.add(Edge.of("b", "c", 1999).withProperties(Attributes.of(Map.of("amount", 0.2))));
        matcher.add(Edge.of("b", "c", 2000).withProperties(Attributes.of(Map.of("amount", 0.2))));
        assertThat(matcher.occurrences()).isOne();
    }

    /** The repeats of a match start from different edges, so no one search from an arrival finds a whole number of them. */
    @ParameterizedTest
    @CsvSource({"2,false", "3,false", "4,false", "2,true", "3,true", "4,true"})
    void aGroupOfUniqueSymmetricMatchesOpensWithTheEdgeThatReachesItsThreshold(int leaves, boolean parallel) {
        TemporalPattern.Builder star = TemporalPattern.builder().within(1000);
        IntStream.range(0, leaves).forEach(leaf -> star.edge("e" + leaf, parallel ? "a" : "a" + leaf, "hub"));
        for (int edges = 60; edges < 66; edges++) {
            long choices = 1;
            for (int leaf = 0; leaf < leaves; leaf++) {
                choices = choices * (edges - leaf) / (leaf + 1);
            }
            events.clear();
            StreamMatcher matcher = StreamMatcher.builder(
                            star.groupBy(Grouping.by("hub").havingMatches(choices))
                                    .build())
                    .unique(true)
                    .listener(events::add)
                    .build();
            IntStream.rangeClosed(1, 70)
                    .forEach(time -> matcher.add(Edge.of(parallel ? "u" : "u" + time, "hub", time)));
            assertThat(events).map(Event::time).containsExactly(BigInteger.valueOf(edges));
        }
    }

    @ParameterizedTest
    @CsvSource({"OFF,false", "OFF,true", "FULL,true"})
    void aWarmMatcherAllocatesNothing(FilterMode filter, boolean oneByOne) {
        Random random = new Random(1);
        List<Edge> edges = IntStream.range(0, 60_000)
                .mapToObj(i -> Edge.of("v" + (i / 50 + random.nextInt(20)), "v" + (i / 50 + random.nextInt(20)), i))
                .toList();
        TemporalPattern pattern = RELAY.toBuilder()
                .edge("z", "c", "d")
                .edge("w", "c", "e")
                .before("x", "z")
                .within(60)
                .build();
        StreamMatcher matcher =
                StreamMatcher.builder(pattern).filter(filter).oneByOne(oneByOne).build();
        com.sun.management.ThreadMXBean threads = (com.sun.management.ThreadMXBean) ManagementFactory.getThreadMXBean();
        edges.subList(0, 30_000).forEach(matcher::add);
        long before = threads.getCurrentThreadAllocatedBytes();
        edges.subList(30_000, 60_000).forEach(matcher::add);
        assertThat(threads.getCurrentThreadAllocatedBytes() - before)
                .as("bytes for 30,000 edges")
                .isLessThan(60_000);
        assertThat(matcher.occurrences()).isGreaterThan(BigInteger.valueOf(30_000));
    }
}
