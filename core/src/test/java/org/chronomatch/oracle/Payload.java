package org.chronomatch.oracle;

import static org.chronomatch.pattern.Expression.literal;
import static org.chronomatch.pattern.Expression.property;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Span;

/**
 * The values on a data edge besides its amount, and conditions on them. Each condition is said twice: to the engine, and
 * in plain Java that knows nothing of the engine's values. Any part may be null, for missing.
 *
 * @param price small or past the range of a long, with any number of decimals
 * @param code text, some of which looks like a number
 * @param offsetHours the zone in which {@code settled} is written
 */
public record Payload(BigDecimal price, String code, List<String> tags, Instant settled, int offsetHours) {
    public static final Payload NONE = new Payload(null, null, null, null, 0);

    private static final List<String> PRICES = List.of(
            "0", "1.5", "1.50", "3", "-3", "0.1", "0.30", "2.999", "99999999999999999", "123456789012345678901.5");
    private static final List<String> CODES = List.of("7", "007", "7.0", "NA", "Ab", "ab", "2e3", "2000");
    private static final List<String> TAGS = List.of("red", "redder", "7", "ab");
    private static final Instant NOON = Instant.parse("2026-04-07T12:00:00Z");

    static Payload random(SplittableRandom random) {
        List<String> tags = random.ints(random.nextInt(3), 0, TAGS.size())
                .mapToObj(TAGS::get)
                .toList();
        return new Payload(
                orMissing(new BigDecimal(any(PRICES, random)), random),
                orMissing(any(CODES, random), random),
                orMissing(tags, random),
                orMissing(NOON.plusMillis(List.of(0, 250, 1_800_000, 3_600_000).get(random.nextInt(4))), random),
                random.nextInt(-2, 3));
    }

    private static <T> T any(List<T> choices, SplittableRandom random) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static <T> T orMissing(T value, SplittableRandom random) {
        return random.nextInt(8) == 0 ? null : value;
    }

    void addTo(Map<String, Object> properties) {
        properties.put("price", price);
        properties.put("code", code);
        properties.put("tags", tags);
        properties.put(
                "settled",
                settled == null
                        ? null
                        : settled.atOffset(ZoneOffset.ofHours(offsetHours)).toString());
    }

    /** A condition on one edge or between two. Its test gives null for unknown. */
    record Condition(Expression expression, boolean readsBoth, BiFunction<Payload, Payload, Boolean> test) {
        Condition negated() {
            return new Condition(expression.not(), readsBoth, (x, y) -> {
                Boolean holds = test.apply(x, y);
                return holds == null ? null : !holds;
            });
        }
    }

    /** A condition on the pattern edges with these names, half the time negated, which tells false from unknown. */
    static Condition condition(String x, String y, SplittableRandom random) {
        List<Condition> all = Stream.of(
                        onPrices(x, y, random),
                        onCodes(x, y, random),
                        onTags(x, y, random),
                        onInstants(x, y),
                        withFunctions(x, y, random))
                .flatMap(List::stream)
                .toList();
        Condition chosen = any(all, random);
        return random.nextBoolean() ? chosen : chosen.negated();
    }

    private static List<Condition> onPrices(String x, String y, SplittableRandom random) {
        Expression first = property(x, "price");
        Expression second = property(y, "price");
        BigDecimal some = new BigDecimal(any(PRICES, random));
        BigDecimal share = new BigDecimal("0.5");
        return List.of(
                between(first.equalTo(second), Payload::price, (a, b) -> a.compareTo(b) == 0),
                between(first.lessThan(second), Payload::price, (a, b) -> a.compareTo(b) < 0),
                between(
                        literal(share).times(first).atMost(second),
                        Payload::price,
                        (a, b) -> share.multiply(a).compareTo(b) <= 0),
                between(
                        first.times(second).greaterThan(first.plus(second)),
                        Payload::price,
                        (a, b) -> a.multiply(b).compareTo(a.add(b)) > 0),
                between(
                        Expression.call("abs", List.of(first.minus(second))).atMost(literal(some)),
                        Payload::price,
                        (a, b) -> a.subtract(b).abs().compareTo(some) <= 0),
                on(
                        first.dividedBy(literal(3)).equalTo(literal(share)),
                        Payload::price,
                        a -> a.compareTo(new BigDecimal("1.5")) == 0),
                on(
                        first.in(List.of(literal(some), literal(3))),
                        Payload::price,
                        a -> a.compareTo(some) == 0 || a.compareTo(BigDecimal.valueOf(3)) == 0));
    }

    private static List<Condition> onCodes(String x, String y, SplittableRandom random) {
        Expression first = property(x, "code");
        Expression second = property(y, "code");
        String some = any(CODES, random);
        return List.of(
                between(first.equalTo(second), Payload::code, String::equals),
                between(
                        Expression.call("lower", List.of(first)).equalTo(Expression.call("lower", List.of(second))),
                        Payload::code,
                        String::equalsIgnoreCase),
                between(first.contains(second), Payload::code, String::contains),
                on(
                        first.in(List.of(literal(some), literal("ab"))),
                        Payload::code,
                        a -> a.equals(some) || a.equals("ab")),
                new Condition(first.isNull(), false, (a, b) -> a.code() == null));
    }

    private static List<Condition> onTags(String x, String y, SplittableRandom random) {
        Expression tags = property(x, "tags");
        String some = any(TAGS, random);
        return List.of(
                on(tags.equalTo(literal(some)), Payload::tags, a -> a.contains(some)),
                on(literal(some).in(List.of(tags)), Payload::tags, a -> a.contains(some)),
                on(
                        tags.startsWith(literal("red")),
                        Payload::tags,
                        a -> a.stream().anyMatch(tag -> tag.startsWith("red"))),
                between(tags.equalTo(property(y, "tags")), Payload::tags, List::equals),
                between(tags.in(List.of(property(y, "tags"))), Payload::tags, (a, b) -> !Collections.disjoint(a, b)),
                new Condition(
                        property(y, "code").in(List.of(tags)),
                        true,
                        (a, b) -> (a.tags() == null || b.code() == null)
                                ? null
                                : a.tags().contains(b.code())));
    }

    private static List<Condition> onInstants(String x, String y) {
        Expression first = property(x, "settled");
        Expression second = property(y, "settled");
        Duration halfHour = Duration.ofMinutes(30);
        return List.of(
                between(first.lessThan(second), Payload::settled, Instant::isBefore),
                on(
                        first.atLeast(literal("2026-04-07T14:30:00+02:00")),
                        Payload::settled,
                        a -> !a.isBefore(NOON.plus(halfHour))),
                between(
                        second.minus(first).atLeast(literal(Span.of(halfHour))),
                        Payload::settled,
                        (a, b) -> !b.isBefore(a.plus(halfHour))));
    }

    private static List<Condition> withFunctions(String x, String y, SplittableRandom random) {
        Expression price = property(x, "price");
        Expression code = property(x, "code");
        Expression tags = property(x, "tags");
        Expression item = Expression.item("t");
        String some = any(CODES, random);
        return List.of(
                on(
                        price.remainder(literal(2)).lessThan(literal(1)),
                        Payload::price,
                        a -> a.remainder(BigDecimal.valueOf(2)).compareTo(BigDecimal.ONE) < 0),
                between(
                        call("round", price).equalTo(call("ceil", property(y, "price"))),
                        Payload::price,
                        (a, b) -> a.setScale(0, RoundingMode.HALF_UP).compareTo(b.setScale(0, RoundingMode.CEILING))
                                == 0),
                on(
                        price.in(List.of(Expression.setOf(List.of("1.500", "3")))),
                        Payload::price,
                        a -> a.doubleValue() == 1.5 || a.doubleValue() == 3),
                on(code.like(literal("%0_")), Payload::code, a -> a.matches(".*0.")),
                on(code.likeInAnyCase(literal("a%")), Payload::code, a -> a.matches("[aA].*")),
                on(code.concat(literal("!")).equalTo(literal(some + "!")), Payload::code, some::equals),
                between(
                        call("substring", code, literal(0), literal(1))
                                .equalTo(call("substring", property(y, "code"), literal(-1))),
                        Payload::code,
                        (a, b) -> b.endsWith(a.substring(0, 1))),
                on(
                        call("split", call("replace", code, literal("e"), literal(".")), literal("."))
                                .at(literal(0))
                                .equalTo(literal("7")),
                        Payload::code,
                        a -> a.equals("7") || a.equals("7.0")),
                on(call("size", tags).equalTo(literal(1)), Payload::tags, a -> a.size() == 1),
                new Condition(
                        tags.any("t", call("upper", item).in(List.of(call("upper", property(y, "tags"))))),
                        true,
                        (a, b) -> {
                            boolean unknown = a.tags() == null || (!a.tags().isEmpty() && b.tags() == null);
                            return unknown ? null : !a.tags().isEmpty() && !Collections.disjoint(a.tags(), b.tags());
                        }),
                on(
                        call("hour", property(x, "settled")).equalTo(literal(13)),
                        Payload::settled,
                        a -> a.equals(NOON.plusSeconds(3600))),
                new Condition(
                        Expression.when(code.isNull(), literal(1), call("coalesce", price, literal(3)))
                                .greaterThan(literal(2)),
                        false,
                        (a, b) -> a.code() != null
                                && (a.price() == null || a.price().doubleValue() > 2)));
    }

    private static Expression call(String function, Expression... arguments) {
        return Expression.call(function, List.of(arguments));
    }

    private static <T> Condition on(Expression expression, Function<Payload, T> part, Predicate<T> test) {
        return new Condition(expression, false, (x, y) -> part.apply(x) == null ? null : test.test(part.apply(x)));
    }

    private static <T> Condition between(Expression expression, Function<Payload, T> part, BiPredicate<T, T> test) {
        return new Condition(
                expression,
                true,
                (x, y) -> (part.apply(x) == null || part.apply(y) == null)
                        ? null
                        : test.test(part.apply(x), part.apply(y)));
    }
}
