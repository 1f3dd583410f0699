package org.chronomatch;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chronomatch.pattern.Expression.literal;
import static org.chronomatch.pattern.Expression.property;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.internal.engine.Engine;
import org.chronomatch.internal.plan.Optimization;
import org.chronomatch.internal.plan.Plan;
import org.chronomatch.internal.plan.Tuning;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.pattern.Ties;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Whatever the planner makes of a condition, it finds what the condition's own code accepts, on values of every type. */
class IndexTest {
    private static final int EDGES = 24;
    private static final List<Object> VALUES = List.of(
            7,
            8,
            0,
            -1,
            new BigDecimal("7.0"),
            new BigDecimal("0.5"),
            new BigDecimal("1e40"),
            "007",
            "0008",
            "7",
            "$7.00",
            "NA",
            "seven",
            true,
            List.of(7, 8),
            "1970-01-01T00:00:07Z",
            "1970-01-01T00:00:08Z");

    static Stream<Expression> conditions() {
        Expression x = property("x", "v");
        Expression y = property("y", "v");
        Expression gap = property("y", "time").minus(property("x", "time"));
        Stream<Expression> leftSides = Stream.of(
                x,
                x.plus(literal(1)),
                x.remainder(literal(10)),
                x.plus(property("x", "w")),
                x.concat(literal("")),
                property("x", "time"),
                Expression.call("abs", List.of(x)),
                Expression.call("coalesce", List.of(x, literal(7))),
                property("a", "id"),
                x.plus(property("y", "w")));
        Stream<Expression> onValues = leftSides.flatMap(left -> Stream.of(
                left.equalTo(y),
                left.equalTo(y).not(),
                left.lessThan(y).not(),
                left.atMost(y),
                y.in(List.of(left, property("x", "w")))));
        Stream<Expression> onTimes = Stream.of(
                gap.atMost(literal(1).dividedBy(literal(3)).times(literal(9))),
                gap.dividedBy(literal(3)).times(literal(3)).equalTo(literal(4)),
                gap.dividedBy(literal(3)).lessThan(literal(2)));
        return Stream.concat(onValues, onTimes);
    }

    /** Each stream has few of the values, since one that has no key switches an index off. */
    private static List<Edge> stream(Random random) {
        List<Object> values =
                random.ints(3, 0, VALUES.size()).mapToObj(VALUES::get).toList();
        List<Edge> edges = new ArrayList<>();
        for (int time = 0; time < EDGES; time++) {
            Map<String, Object> properties = new HashMap<>();
            for (String name : List.of("v", "w")) {
                properties.put(name, random.nextInt(8) == 0 ? null : values.get(random.nextInt(values.size())));
            }
            Edge edge = random.nextBoolean() ? Edge.of("" + time, "hub", time) : Edge.of("hub", "out" + time, time);
            edges.add(edge.withProperties(Attributes.of(properties)));
        }
        return edges;
    }

    private static BigInteger count(Expression condition, List<Edge> edges) {
        TemporalPattern pattern = TemporalPattern.builder()
                .edge("x", "a", "b")
                .edge("y", "b", "c")
                .where(condition)
                .within(EDGES)
                .build();
        Tuning indexesAll = new Tuning(EnumSet.allOf(Optimization.class), 1, 100, 8, 1000, 1 << 30, 0, 8);
        Engine engine = new Engine(
                new Plan(pattern, TimeScale.SECONDS, Ties.STRICT, false), indexesAll, Engine.Options.of(null, true, 0));
        engine.addAll(edges);
        return engine.occurrences();
    }

    @ParameterizedTest
    @MethodSource("conditions")
    void aConditionFindsTheSameWhenThePlannerCannotLookIntoIt(Expression condition) {
        Expression opaque = Expression.when(condition, literal(true), literal(false));
        for (int seed = 0; seed < 150; seed++) {
            List<Edge> edges = stream(new Random(seed));
            assertThat(count(condition, edges)).as("seed %d", seed).isEqualTo(count(opaque, edges));
        }
    }
}
