package org.chronomatch.oracle;

import static org.chronomatch.pattern.Expression.literal;
import static org.chronomatch.pattern.Expression.property;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.BiFunction;
import java.util.function.BiPredicate;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.chronomatch.oracle.Aggregated.Measure;
import org.chronomatch.oracle.Clauses.Read;
import org.chronomatch.oracle.Scenario.Fact;
import org.chronomatch.oracle.Scenario.Found;
import org.chronomatch.oracle.Scenario.Link;
import org.chronomatch.oracle.Scenario.Rule;
import org.chronomatch.oracle.Scenario.Shape;
import org.chronomatch.pattern.Expression;

/** Draws absences, aggregates, declarations, returned values and conditions on hops for a given graph. */
final class RandomClauses {
    private static final List<String> COLUMNS = List.of("source", "target", "amount");

    private final SplittableRandom random;
    private final List<Link> links;
    private final int vertices;
    private final List<Clauses.Inner> subqueries = new ArrayList<>();

    /** Whether the absences that look ahead have windows of their own, as either all or none do. */
    private final boolean hasInnerWindows;

    RandomClauses(SplittableRandom random, List<Link> links, int vertices, boolean hasInnerWindows) {
        this.hasInnerWindows = hasInnerWindows;
        this.random = random;
        this.links = links;
        this.vertices = vertices;
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private static Expression amount(int link) {
        return property("e" + link, "amount");
    }

    List<Clauses.Declared> declarations() {
        return List.of(
                new Clauses.Declared(
                        "source", random.nextInt(4) == 0 ? any(COLUMNS) : "target", random.nextBoolean() ? null : 1),
                new Clauses.Declared(any(COLUMNS), any(COLUMNS), random.nextInt(4)));
    }

    /** @param sequence the links in an order that the pattern's own agrees with */
    Clauses.Inner absence(List<Integer> sequence) {
        Shape shape = innerShape(sequence, random.nextBoolean());
        return new Clauses.Inner(shape, links.size(), hasInnerWindows ? innerWindow() : null, null);
    }

    private Long innerWindow() {
        return random.nextInt(12) == 0 ? Long.MAX_VALUE : random.nextInt(1, 25);
    }

    /** Draws a few subqueries, which the clauses that are drawn later may read. */
    List<Clauses.Inner> subqueries(List<Integer> sequence) {
        do {
            Shape shape = subqueries.isEmpty() || random.nextBoolean()
                    ? innerShape(sequence, true)
                    : any(subqueries).shape();
            Measure measure = random.nextInt(6) == 0
                    ? null
                    : new RandomClauses(
                                    random, shape.links(), shape.vertexLabels().size(), false)
                            .measure(false, false, links.size());
            subqueries.add(
                    new Clauses.Inner(shape, links.size(), random.nextInt(4) == 0 ? null : innerWindow(), measure));
        } while (random.nextBoolean() && subqueries.size() < 3);
        return subqueries;
    }

    /** A condition on the result of a subquery, and perhaps on the last hop of a link too. */
    Rule filter(List<Link> among) {
        int number = random.nextInt(subqueries.size());
        int link = random.nextInt(among.size());
        Expression result = subqueries.get(number).expression();
        Expression amount = among.get(link).maxHops() > 1 ? amount(link).onLastHop() : amount(link);
        if (subqueries.get(number).measure() == null) {
            boolean wanted = random.nextBoolean();
            return new Rule(
                    Expression.anyOf(List.of(wanted ? result : result.not(), amount.equalTo(literal(0)))),
                    found -> found.results().get(number).equals(wanted)
                            || Objects.equals(found.last(link).amount(), 0));
        }
        boolean negated = random.nextInt(3) == 0;
        Expression exceeds = result.atLeast(amount);
        return new Rule(
                negated ? exceeds.isTrue().not() : exceeds,
                found -> negated
                        != (found.results().get(number) instanceof BigDecimal value
                                && found.last(link).amount() != null
                                && value.compareTo(BigDecimal.valueOf(
                                                found.last(link).amount()))
                                        >= 0));
    }

    private Read result(int number) {
        return new Read(
                subqueries.get(number).expression(), found -> found.results().get(number));
    }

    private Shape innerShape(List<Integer> sequence, boolean looksBack) {
        List<Link> all = new ArrayList<>(links);
        List<Integer> inOrder = new ArrayList<>(sequence);
        int known = vertices;
        for (int left = random.nextInt(3) == 0 ? 2 : 1; left > 0; left--) {
            int from = random.nextInt(known);
            int to = random.nextBoolean() ? known++ : random.nextInt(known);
            boolean flip = random.nextBoolean();
            inOrder.add(random.nextInt(inOrder.size() + (looksBack ? 0 : 1)), all.size());
            all.add(new Link(
                    flip ? to : from,
                    flip ? from : to,
                    random.nextInt(5) > 0,
                    1,
                    random.nextInt(6) == 0 ? 2 : 1,
                    random.nextInt(3) == 0 ? "t1" : null));
        }
        List<List<Integer>> order = new ArrayList<>();
        for (int i = 0; i < inOrder.size(); i++) {
            for (int j = i + 1; j < inOrder.size(); j++) {
                boolean isInner = Math.max(inOrder.get(i), inOrder.get(j)) >= links.size();
                if (isInner && (random.nextInt(3) == 0 || (looksBack && j == inOrder.size() - 1))) {
                    order.add(List.of(inOrder.get(i), inOrder.get(j)));
                }
            }
        }
        List<Rule> rules = new ArrayList<>();
        while (random.nextBoolean()) {
            rules.add(innerRule(random.nextInt(all.size()), random.nextInt(all.size()), known));
        }
        if (!subqueries.isEmpty() && random.nextInt(4) == 0) {
            rules.add(filter(all));
        }
        if (looksBack && random.nextInt(5) == 0) {
            int partner = random.nextInt(links.size());
            rules.add(Scenarios.each(
                    amount(links.size()).equalTo(amount(partner)),
                    links.size(),
                    partner,
                    (a, b) -> a.amount() != null && a.amount().equals(b.amount())));
        }
        return new Shape(Collections.nCopies(known, null), all, order, rules, null);
    }

    /** On any two links or vertices, so that some read only the match. */
    private Rule innerRule(int x, int y, int known) {
        int u = random.nextInt(known);
        int v = random.nextInt(known);
        int n = random.nextInt(4);
        return switch (random.nextInt(6)) {
            case 0 ->
                new Rule(
                        Expression.vertex("v" + u)
                                .equalTo(Expression.vertex("v" + v))
                                .not(),
                        found ->
                                !found.vertices().get(u).equals(found.vertices().get(v)));
            case 1 ->
                new Rule(
                        Expression.vertex("v" + u).in(List.of(Expression.setOf(List.of("0", "n1", "2")))),
                        found ->
                                Set.of("0", "n1", "2").contains(found.vertices().get(u)));
            case 2 ->
                Scenarios.each(
                        property("e" + y, "time")
                                .minus(property("e" + x, "time"))
                                .atMost(literal(n)),
                        x,
                        y,
                        (a, b) -> b.time() - a.time() <= n);
            case 3 ->
                Scenarios.each(amount(x).atLeast(literal(n)), x, x, (a, b) -> a.amount() != null && a.amount() >= n);
            default -> Scenarios.join(AmountJoin.random(random), x, y);
        };
    }

    /** A condition on the hops of a path. */
    Rule hopRule(int path) {
        Expression amount = amount(path);
        Expression time = property("e" + path, "time");
        AmountJoin join = AmountJoin.random(random);
        BiPredicate<Fact, Fact> joins = (a, b) ->
                a.amount() != null && b.amount() != null && join.test().test(a.amount(), b.amount());
        int other = random.nextInt(links.size());
        int n = random.nextInt(1, 4);
        return switch (random.nextInt(6)) {
            case 0 ->
                stepwise(time.minus(time.onPreviousHop()).atMost(literal(n)), path, (a, b) -> b.time() - a.time() <= n);
            case 1 ->
                stepwise(
                        time.minus(time.onPreviousHop()).atLeast(literal(n)), path, (a, b) -> b.time() - a.time() >= n);
            case 2 ->
                new Rule(
                        join.expression().apply(amount.onFirstHop(), amount.onLastHop()),
                        found -> joins.test(found.hops().get(path).get(0), found.last(path)));
            case 3 ->
                new Rule(
                        join.expression().apply(amount.onLastHop(), amount(other)),
                        found -> found.hops().get(other).stream().allMatch(hop -> joins.test(found.last(path), hop)));
            case 4 ->
                new Rule(
                        Expression.hops("e" + path).equalTo(literal(n)).not(),
                        found -> found.hops().get(path).size() != n);
            default -> stepwise(join.expression().apply(amount.onPreviousHop(), amount), path, joins);
        };
    }

    private static Rule stepwise(Expression condition, int path, BiPredicate<Fact, Fact> test) {
        return new Rule(
                condition,
                found -> {
                    List<Fact> hops = found.hops().get(path);
                    return IntStream.range(1, hops.size()).allMatch(hop -> test.test(hops.get(hop - 1), hops.get(hop)));
                },
                true);
    }

    List<Read> returned() {
        int link = random.nextInt(links.size());
        Function<Found, Object> amounts = found -> links.get(link).maxHops() == 1
                ? found.last(link).amount()
                : found.hops().get(link).stream()
                        .map(Fact::amount)
                        .filter(Objects::nonNull)
                        .toList();
        return Stream.concat(
                        Stream.of(new Read(amount(link), amounts), key()),
                        IntStream.range(0, subqueries.size()).mapToObj(this::result))
                .toList();
    }

    private Read key() {
        int link = random.nextInt(links.size());
        Expression amount = links.get(link).maxHops() > 1 ? amount(link).onLastHop() : amount(link);
        if (!subqueries.isEmpty() && random.nextInt(4) == 0) {
            return result(0);
        }
        return switch (random.nextInt(6)) {
            case 0 ->
                new Read(
                        amount.remainder(literal(2)),
                        found -> found.last(link).amount() == null
                                ? null
                                : found.last(link).amount() % 2);
            case 1 ->
                new Read(
                        Expression.call("coalesce", List.of(amount, literal("none"))),
                        found -> Objects.requireNonNullElse(found.last(link).amount(), "none"));
            default -> Aggregated.vertexKey(random.nextInt(vertices));
        };
    }

    Aggregated aggregated(boolean unique, boolean updates) {
        Map<String, Read> keys = new LinkedHashMap<>();
        Stream.generate(this::key)
                .limit(random.nextInt(4) == 0 ? 2 : 1)
                .forEach(key -> keys.put(key.expression().toString(), key));
        List<Measure> tested = new ArrayList<>();
        List<Expression> parts = new ArrayList<>();
        List<Predicate<Set<Found>>> tests = new ArrayList<>();
        do {
            Measure measure = measure(unique, false, 0);
            BigDecimal bound =
                    BigDecimal.valueOf(random.nextInt(1, measure.function().equals("sum") ? 9 : 4));
            int sign = random.nextInt(4) == 0 ? -1 : 1;
            tested.add(measure);
            parts.add(
                    sign > 0
                            ? measure.expression().atLeast(literal(bound))
                            : measure.expression().atMost(literal(bound)));
            tests.add(live -> measure.over(live) instanceof BigDecimal value && sign * value.compareTo(bound) >= 0);
        } while (random.nextInt(3) == 0);
        boolean all = random.nextBoolean();
        List<Measure> returned = Stream.generate(() -> measure(unique, !updates, 0))
                .limit(random.nextInt(3))
                .toList();
        return new Aggregated(
                List.copyOf(keys.values()),
                all ? Expression.allOf(parts) : Expression.anyOf(parts),
                live -> all
                        ? tests.stream().allMatch(test -> test.test(live))
                        : tests.stream().anyMatch(test -> test.test(live)),
                tested,
                returned,
                updates ? new Aggregated.Updates(random.nextInt(5), !returned.isEmpty()) : Aggregated.Updates.NONE);
    }

    /** @param firstLikely it mostly reads a link from this one on */
    private Measure measure(boolean unique, boolean mayCollect, int firstLikely) {
        int x = random.nextInt(random.nextInt(5) == 0 ? 0 : firstLikely, links.size());
        int y = random.nextInt(links.size());
        boolean distinct = random.nextInt(3) == 0;
        boolean collects = mayCollect && random.nextInt(3) == 0;
        String function =
                collects ? "collect" : any(List.of("count", "sum", "sum", "min", "max", "avg", "median", "stddev"));
        if (!subqueries.isEmpty() && links.stream().allMatch(link -> link.maxHops() == 1) && random.nextInt(3) == 0) {
            return measureOfResult(function, distinct);
        }
        return switch (random.nextInt(12)) {
            case 0 -> Measure.ofMatches(unique);
            case 1, 2 -> Measure.ofVertex(collects ? function : "count", distinct, random.nextInt(vertices));
            case 3 ->
                new Measure(
                        "count", distinct, Expression.edge("e" + x), found -> things(found, x, x, (a, b) -> a.id()));
            case 4 ->
                new Measure(
                        function,
                        distinct,
                        amount(x).plus(amount(y)),
                        found -> things(
                                found,
                                x,
                                y,
                                (a, b) -> a.amount() == null || b.amount() == null ? null : a.amount() + b.amount()));
            default -> new Measure(function, distinct, amount(x), found -> things(found, x, x, (a, b) -> a.amount()));
        };
    }

    /** It has a value for each match. */
    private Measure measureOfResult(String function, boolean distinct) {
        Expression isKnown = Expression.when(subqueries.get(0).expression().isNull(), literal(0), literal(2));
        return new Measure(
                function,
                distinct,
                isKnown,
                found -> Map.of(Oracle.describe(found, false), found.results().get(0) == null ? 0 : 2));
    }

    private static Map<Object, Object> things(Found found, int x, int y, BiFunction<Fact, Fact, Object> value) {
        Map<Object, Object> things = new HashMap<>();
        for (Fact a : found.hops().get(x)) {
            for (Fact b : x == y ? List.of(a) : found.hops().get(y)) {
                things.put(List.of(a.id(), b.id()), value.apply(a, b));
            }
        }
        return things;
    }
}
