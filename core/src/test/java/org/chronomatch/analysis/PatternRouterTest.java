package org.chronomatch.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chronomatch.pattern.Expression.literal;
import static org.chronomatch.pattern.Expression.property;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.chronomatch.StreamMatcher;
import org.chronomatch.column.EdgeBatch;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.Vertex;
import org.chronomatch.oracle.EdgesInColumns;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.junit.jupiter.api.Test;

class PatternRouterTest {
    private static final List<Object> CONSTANTS =
            List.of("7", "007", "ab", "true", "NA", "1.50", 7, 1, new BigDecimal("1.5"), new BigDecimal("1e3"));
    private static final List<String> CELLS = List.of(
            "7", "007", "7.0", "0x7", "ab", "NA", "1", "1.500", "1,000", "$7", "1e3", "7.000000000000000000000");

    private static TemporalPattern where(Expression condition) {
        return TemporalPattern.builder()
                .edge("x", "a", "b")
                .where(condition)
                .within(10)
                .build();
    }

    private static List<TemporalPattern> patterns() {
        List<Expression> conditions = new ArrayList<>();
        for (Object constant : CONSTANTS) {
            for (Expression read : List.of(
                    property("x", "kind"), property("b", "kind"), property("a", "id"), property("x", "label"))) {
                conditions.add(read.equalTo(literal(constant)));
                conditions.add(literal(constant).in(List.of(read)));
                conditions.add(read.in(List.of(literal(constant), literal("ab"))));
                conditions.add(
                        Expression.anyOf(List.of(read.equalTo(literal(constant)), Expression.hasLabel("x", "7"))));
                conditions.add(read.equalTo(literal(constant)).not());
            }
            conditions.add(Expression.hasLabel("b", constant.toString()));
        }
        return conditions.stream().map(PatternRouterTest::where).toList();
    }

    private static Stream<Edge> edges() {
        List<Object> values = new ArrayList<>(List.of(true, false, 7, List.of("ab", 7), List.of(true), List.of()));
        values.addAll(CELLS);
        return values.stream().flatMap(value -> {
            Attributes kind = Attributes.of(Map.of("kind", value));
            List<String> labels = List.of("other", value.toString());
            return Stream.of(
                    Edge.of("p", "q", 0).withProperties(kind),
                    Edge.of("p", "q", 0).withLabels(labels.subList(1, 2)),
                    Edge.of(
                            Vertex.of(value.toString()),
                            Vertex.of("q").withLabels(labels).withProperties(kind),
                            0));
        });
    }

    @Test
    void noPatternIsLeftOutThatTheEdgeMatches() {
        List<TemporalPattern> patterns = patterns();
        PatternRouter router = new PatternRouter(patterns);
        BitSet routed = new BitSet();
        BitSet routedByColumns = new BitSet();
        for (int i = 0; i < patterns.size(); i++) {
            StreamMatcher matcher = StreamMatcher.builder(patterns.get(i)).build();
            for (Edge edge : edges().toList()) {
                BigInteger before = matcher.occurrences();
                matcher.add(edge);
                router.route(new EdgesInColumns(List.of(edge)), 0, routedByColumns);
                router.route(EdgeBatch.of(List.of(edge)), 0, routed);

                assertThat(routedByColumns).isEqualTo(routed);

                assertThat(routed.get(i) || matcher.occurrences().equals(before))
                        .as(
                                "%s on %s with %s",
                                patterns.get(i), edge, edge.properties().asMap())
                        .isTrue();
            }
        }
    }

    @Test
    void anEdgeMeetsOnlyThePatternsOfItsKindAndThoseThatTakeAny() {
        List<TemporalPattern> patterns = new ArrayList<>();
        for (int kind = 0; kind < 100; kind++) {
            patterns.add(where(property("x", "port").equalTo(literal(kind))));
            patterns.add(where(Expression.hasLabel("x", "kind" + kind)));
        }
        patterns.add(where(Expression.hasLabel("x", "kind0")).toBuilder()
                .edge("y", "b", "c")
                .build());
        BitSet routed = new BitSet();

        new PatternRouter(patterns)
                .route(
                        EdgeBatch.of(List.of(Edge.of("a", "b", 0)
                                .withLabels(List.of("kind2"))
                                .withProperties(Attributes.of(Map.of("port", 40))))),
                        0,
                        routed);

        assertThat(routed.stream()).containsExactly(5, 80, 200);
    }

    @Test
    void anEdgeThatCouldOnlyRuleAMatchOutMeetsThePatternToo() {
        TemporalPattern unrefunded = where(Expression.hasLabel("x", "pay")).toBuilder()
                .without(Absence.of(PatternEdge.of("r", "b", "a")).where(Expression.hasLabel("r", "refund")))
                .build();
        PatternRouter router = new PatternRouter(List.of(unrefunded, where(Expression.hasLabel("x", "pay"))));
        BitSet routed = new BitSet();

        router.route(EdgeBatch.of(List.of(Edge.of("b", "a", 0).withLabels(List.of("refund")))), 0, routed);

        assertThat(routed.stream()).containsExactly(0);
    }
}
