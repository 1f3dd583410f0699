package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code HAVING} and {@code RETURN} of a grouped pattern, compiled against the columns of a group. An even column is a
 * measure, and an odd one a value that the group's matches share. In each list, those that {@code HAVING} reads come first.
 */
public final class GroupPlan {
    /**
     * One aggregate.
     *
     * @param argument null for {@code count(*)}
     */
    public record Measure(
            Aggregate aggregate, boolean distinct, @Nullable Expression argument) {}

    private final Grouping grouping;
    private final List<Measure> measures = new ArrayList<>();
    private final List<Expression> sharedValues = new ArrayList<>();
    private final Map<Expression, Integer> columns = new HashMap<>();
    private final Term condition;
    private final List<Term> returned = new ArrayList<>();
    private final int testedMeasures;
    private final int testedSharedValues;
    private final int countedMeasure;

    /** @param graph of any query, to tell edges from vertices */
    GroupPlan(TemporalPattern pattern, QueryGraph graph) {
        grouping = pattern.grouping().orElseThrow();
        TermCompiler compiler = graph.compiler(Map.of()).readingGroup(this::columnOf);
        boolean needsOneMatch = grouping.isThreshold() && grouping.threshold() == 1;
        condition = compiler.compile(needsOneMatch ? Expression.literal(true) : grouping.condition());
        testedMeasures = measures.size();
        testedSharedValues = sharedValues.size();
        if (needsOneMatch || measures.isEmpty()) {
            columnOf(needsOneMatch ? grouping.condition().operands().get(1) : Expression.countOfMatches());
        }
        countedMeasure = IntStream.range(0, measures.size())
                .filter(measure -> measures.get(measure).aggregate() == Aggregate.COUNT)
                .findFirst()
                .orElse(0);
        for (Expression value : pattern.returned().values()) {
            returned.add(compiler.compile(value));
        }
    }

    private int columnOf(Expression expression) {

        Integer known = columns.get(expression);
        if (known != null) {
            return known;
        }
        if (expression.operator() == Operator.AGGREGATE) {
            columns.put(expression, 2 * measures.size());
            measures.add(new Measure(
                    requireNonNull(Aggregate.named(expression.name())),
                    Boolean.TRUE.equals(expression.value()),
                    expression.operands().isEmpty()
                            ? null
                            : expression.operands().get(0)));
        } else if (!expression.element().isEmpty() || grouping.keys().contains(expression)) {
            columns.put(expression, 2 * sharedValues.size() + 1);
            sharedValues.add(expression);
        }
        return columns.getOrDefault(expression, Term.NO_COLUMN);
    }

    public List<Measure> measures() {
        return measures;
    }

    /** The keys, and the properties of the keys' vertices, that are read. */
    public List<Expression> sharedValues() {
        return sharedValues;
    }

    public int testedMeasures() {
        return testedMeasures;
    }

    public int testedSharedValues() {
        return testedSharedValues;
    }

    /** The measure whose size is an event's count: the first count that {@code HAVING} has, or else its first aggregate. */
    public int countedMeasure() {
        return countedMeasure;
    }

    public Term condition() {
        return condition;
    }

    public List<Term> returned() {
        return returned;
    }
}
