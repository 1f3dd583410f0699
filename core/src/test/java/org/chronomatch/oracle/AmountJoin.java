package org.chronomatch.oracle;

import static org.chronomatch.pattern.Expression.literal;

import java.math.BigDecimal;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.BiPredicate;
import java.util.function.BinaryOperator;
import org.chronomatch.pattern.Expression;

/** A condition between the amounts of two edges, in a form that an index could serve, said to the engine and in plain Java. */
record AmountJoin(BinaryOperator<Expression> expression, BiPredicate<Integer, Integer> test) {
    static AmountJoin random(SplittableRandom random) {
        int n = random.nextInt(3);
        List<AmountJoin> all = List.of(
                new AmountJoin(Expression::equalTo, Integer::equals),
                new AmountJoin(Expression::equalTo, Integer::equals),
                new AmountJoin(Expression::equalTo, Integer::equals),
                new AmountJoin((x, y) -> y.dividedBy(x).atLeast(literal(n)), (x, y) -> x != 0 && (double) y / x >= n),
                new AmountJoin(
                        (x, y) -> abs(x.minus(y)).dividedBy(y).atMost(literal(new BigDecimal("0.5"))),
                        (x, y) -> y != 0 && (double) Math.abs(x - y) / y <= 0.5),
                new AmountJoin(Expression::atLeast, (x, y) -> x >= y),
                new AmountJoin((x, y) -> x.equalTo(y).not(), (x, y) -> !x.equals(y)),
                new AmountJoin((x, y) -> x.lessThan(y).not(), (x, y) -> x >= y),
                new AmountJoin(
                        (x, y) -> x.remainder(literal(3)).equalTo(y.remainder(literal(2))), (x, y) -> x % 3 == y % 2),
                new AmountJoin((x, y) -> x.times(x).atMost(y.plus(literal(n))), (x, y) -> x * x <= y + n),
                new AmountJoin((x, y) -> x.equalTo(y.plus(x.remainder(literal(2)))), (x, y) -> x == y + x % 2),
                new AmountJoin((x, y) -> x.in(List.of(y, y.plus(literal(n)))), (x, y) -> x.equals(y) || x == y + n),
                new AmountJoin(
                        (x, y) ->
                                Expression.anyOf(List.of(x.equalTo(y), x.plus(y).equalTo(literal(4)))),
                        (x, y) -> x.equals(y) || x + y == 4),
                new AmountJoin(
                        (x, y) -> Expression.anyOf(List.of(
                                x.equalTo(y), Expression.allOf(List.of(x.atMost(literal(n)), y.atLeast(literal(3)))))),
                        (x, y) -> x.equals(y) || (x <= n && y >= 3)),
                new AmountJoin((x, y) -> x.plus(literal(n)).equalTo(y), (x, y) -> x + n == y),
                new AmountJoin((x, y) -> x.minus(y).atMost(literal(n)), (x, y) -> x - y <= n),
                new AmountJoin((x, y) -> x.plus(y).greaterThan(literal(3)), (x, y) -> x + y > 3),
                new AmountJoin((x, y) -> abs(x.minus(y)).atMost(literal(n)), (x, y) -> Math.abs(x - y) <= n),
                new AmountJoin((x, y) -> abs(x.minus(y)).atLeast(literal(n)), (x, y) -> Math.abs(x - y) >= n),
                new AmountJoin((x, y) -> x.dividedBy(literal(-2)).atMost(y.times(literal(-1))), (x, y) -> x >= 2 * y),
                new AmountJoin((x, y) -> x.times(literal(2)).equalTo(y.plus(literal(1))), (x, y) -> 2 * x == y + 1),
                new AmountJoin(
                        (x, y) -> Expression.allOf(
                                List.of(literal(new BigDecimal("0.75")).times(x).atMost(y), y.atMost(x))),
                        (x, y) -> 3 * x <= 4 * y && y <= x));
        return all.get(random.nextInt(all.size()));
    }

    private static Expression abs(Expression number) {
        return Expression.call("abs", List.of(number));
    }
}
