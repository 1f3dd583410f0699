package org.chronomatch.analysis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.chronomatch.pattern.Expression.literal;
import static org.chronomatch.pattern.Expression.property;

import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.chronomatch.graph.Attributes;
import org.chronomatch.graph.Edge;
import org.chronomatch.graph.TimeScale;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.EdgeDeclaration;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.junit.jupiter.api.Test;

class ValueCheckTest {
    private static final Expression LARGE = property("x", "amount").greaterThan(literal(100));

    private static BadValue check(String label, Object amount, Expression... conditions) {
        TemporalPattern.Builder builder = TemporalPattern.builder()
                .edge("x", "a", "b")
                .edge("y", "b", "c")
                .label("x", "wire")
                .label("y", "card");
        Stream.of(conditions).forEach(builder::where);
        Edge edge = Edge.of("p", "q", 1)
                .withLabels(List.of(label))
                .withProperties(Attributes.of(Map.of("amount", amount, "kind", "note")));
        return new ValueCheck(builder.build(), TimeScale.SECONDS, UnaryOperator.identity()).check(edge);
    }

    @Test
    void aValueIsBadOnlyForAPartThatTheEdgeCouldOtherwisePlay() {
        assertThat(check("wire", "pending", LARGE).problem()).contains("'amount' is 'pending'", "as a number");
        assertThat(check("card", "pending", LARGE)).isNull();
        assertThat(check("other", "pending", LARGE)).isNull();
        assertThat(check("wire", "pending", LARGE, property("x", "kind").equalTo(literal("sum"))))
                .isNull();
        assertThat(check(
                        "wire",
                        "pending",
                        Expression.anyOf(List.of(LARGE, property("x", "amount").equalTo(literal("pending"))))))
                .isNull();
    }

    @Test
    void aConditionBetweenEdgesDemandsOfEach() {
        Expression shrinks =
                property("y", "amount").lessThan(property("x", "amount").times(literal(2)));
        assertThat(check("wire", "pending", shrinks)).isNotNull();
        assertThat(check("card", "90%", shrinks).problem()).contains("--type amount=number");
        assertThat(check("card", "0x10", shrinks)).isNull();
        assertThat(check("wire", List.of(1, 2), shrinks)).isNotNull();
        assertThat(check("card", List.of(1, "two"), shrinks).problem()).contains("'two'");
    }

    @Test
    void whatLooksLikeAQuantityOrADateIsNeverOrderedAsText() {
        assertThat(check("wire", "1000 USD", property("x", "amount").greaterThan(literal("900 USD"))))
                .isNotNull();
        assertThat(check("wire", "25/03/2026", property("x", "amount").greaterThan(literal("2026-03"))))
                .isNotNull();
        assertThat(check("wire", "2026-03-25", property("x", "amount").greaterThan(literal("2026-03"))))
                .isNull();
        assertThat(check("wire", "03/04/2026", property("x", "amount").greaterThan(literal("2026-03-15")))
                        .doubtsColumn())
                .isTrue();
    }

    @Test
    void absencesAggregatesAndDeclarationsDemandValuesToo() {
        TemporalPattern single = TemporalPattern.builder().edge("x", "a", "b").build();
        Expression sum = Expression.aggregate("sum", property("x", "amount"));
        Edge pending = Edge.of("p", "q", 1).withProperties(Attributes.of(Map.of("amount", "pending")));

        assertThat(List.of(
                        single.toBuilder()
                                .without(Absence.of(PatternEdge.of("r", "b", "a"))
                                        .where(property("r", "amount").greaterThan(literal(1)))),
                        single.toBuilder().groupBy(Grouping.by("b").having(sum.greaterThan(literal(1)))),
                        single.toBuilder()
                                .declare(EdgeDeclaration.of(
                                                "pay", Expression.column("source"), Expression.column("target"))
                                        .where(Expression.column("amount").greaterThan(literal(1))))))
                .map(rule -> new ValueCheck(rule.build(), TimeScale.SECONDS, UnaryOperator.identity()).check(pending))
                .allSatisfy(bad -> assertThat(bad.problem()).contains("'amount' is 'pending'"));
    }

    @Test
    void soDoTheComparisonsInHavingAndInAny() {
        TemporalPattern single = TemporalPattern.builder().edge("x", "a", "b").build();
        Expression amount = property("x", "amount");
        Expression itemIsLarge = Expression.item("v").times(literal(2)).greaterThan(literal(100));
        List<TemporalPattern.Builder> rules = List.of(
                single.toBuilder().groupBy(Grouping.byKeys(List.of(amount)).having(LARGE)),
                single.toBuilder()
                        .groupBy(Grouping.by("b")
                                .having(Expression.aggregate("max", amount).greaterThan(literal(100)))),
                single.toBuilder().where(amount.any("v", itemIsLarge)),
                single.toBuilder().where(amount.any("w", Expression.item("w").any("v", itemIsLarge))));

        for (TemporalPattern.Builder rule : rules) {
            ValueCheck check = new ValueCheck(rule.build(), TimeScale.SECONDS, UnaryOperator.identity());
            Function<Object, BadValue> checkOf =
                    value -> check.check(Edge.of("p", "q", 1).withProperties(Attributes.of(Map.of("amount", value))));
            assertThat(checkOf.apply("pending")).as("%s", rule.build()).isNotNull();
            assertThat(checkOf.apply(List.of(1, "pending")))
                    .as("%s", rule.build())
                    .isNotNull();
            assertThat(checkOf.apply(List.of(1, 200))).as("%s", rule.build()).isNull();
        }
    }
}
