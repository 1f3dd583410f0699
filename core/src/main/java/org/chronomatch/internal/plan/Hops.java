package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ToIntFunction;
import java.util.stream.IntStream;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.PatternException;

/** Writes out what an expression says of paths, once their lengths are fixed, in terms of single hops such as {@code p[0]}. */
final class Hops {
    private static final int MAX_COPIES = 4096;

    private final Map<String, Integer> lengths = new HashMap<>();

    static String name(String path, int hop) {
        return path + "[" + hop + "]";
    }

    void addPath(String path, int length) {
        lengths.put(path, length);
    }

    /** The hops of a path, or the one name of anything else. */
    List<String> namesIn(String element) {
        Integer length = lengths.get(element);
        return length == null
                ? List.of(element)
                : IntStream.range(0, length).mapToObj(hop -> name(element, hop)).toList();
    }

    /** Whether an expression has a value for each hop of some path, and not just one. */
    boolean variesByHop(Expression expression) {
        return !firstHops(expression).isEmpty();
    }

    /** Whether a condition reads hops only one by one and with those before them, and nothing of a path as a whole. */
    static boolean saysTheSameOfEachHop(Expression condition) {
        return !condition.hasSubquery()
                && !condition.has(part -> switch (part.operator()) {
                    case FIRST, LAST, HOPS, BEFORE, AGGREGATE -> true;
                    default -> false;
                });
    }

    /** One copy of an expression for each choice of a hop in each path that it reads. */
    List<Expression> copies(Expression expression) {
        if (lengths.isEmpty() && !expression.has(part -> part.operator() == Operator.HOPS)) {
            return List.of(expression);
        }
        List<Map<String, Integer>> choices = List.of(Map.of());
        for (Map.Entry<String, Integer> path : firstHops(expression).entrySet()) {
            List<Map<String, Integer>> longer = new ArrayList<>();
            for (Map<String, Integer> choice : choices) {
                for (int hop = path.getValue(); hop < requireNonNull(lengths.get(path.getKey())); hop++) {
                    longer.add(new HashMap<>(choice));
                    longer.get(longer.size() - 1).put(path.getKey(), hop);
                }
            }
            if (longer.size() > MAX_COPIES) {
                throw new PatternException("one condition reads too many paths at once; split it: " + expression);
            }
            choices = longer;
        }
        return choices.stream()
                .map(choice -> onHops(expression, path -> requireNonNull(choice.get(path))))
                .toList();
    }

    /** For each path that is read hop by hop, the first hop that has all the earlier ones which {@code prev} asks for. */
    private Map<String, Integer> firstHops(Expression expression) {
        Map<String, Integer> first = new LinkedHashMap<>();
        addFirstHops(expression, 0, first);
        return first;
    }

    private void addFirstHops(Expression expression, int back, Map<String, Integer> first) {
        switch (expression.operator()) {
            case FIRST, LAST, HOPS, BEFORE -> {}
            case PREVIOUS -> addFirstHops(expression.operands().get(0), back + 1, first);
            default -> {
                if (lengths.containsKey(expression.element())) {
                    first.merge(expression.element(), back, Math::max);
                }
                expression.operands().forEach(operand -> addFirstHops(operand, back, first));
            }
        }
    }

    private Expression onHops(Expression expression, ToIntFunction<String> hopOf) {
        List<Expression> operands = expression.operands();
        String element = expression.element();
        return switch (expression.operator()) {
            case BEFORE -> expression;
            case HOPS -> Expression.literal(lengths.getOrDefault(element, 1));
            case FIRST -> onHops(operands.get(0), path -> 0);
            case LAST -> onHops(operands.get(0), path -> requireNonNull(lengths.get(path)) - 1);
            case PREVIOUS -> onHops(operands.get(0), path -> hopOf.applyAsInt(path) - 1);
            default -> {
                if (!lengths.containsKey(element)) {
                    yield expression.withOperands(operands.stream()
                            .map(operand -> onHops(operand, hopOf))
                            .toList());
                }
                int hop = hopOf.applyAsInt(element);
                yield hop < 0 ? Expression.literal(null) : expression.withElement(name(element, hop));
            }
        };
    }
}
