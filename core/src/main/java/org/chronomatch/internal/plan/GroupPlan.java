package org.chronomatch.internal.plan;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.chronomatch.internal.condition.LinearForm;
import org.chronomatch.internal.condition.Term;
import org.chronomatch.internal.condition.TermCompiler;
import org.chronomatch.internal.function.Aggregate;
import org.chronomatch.internal.function.SingleEdge;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Grouping;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/**
 * {@code HAVING} and {@code RETURN} of a grouped pattern, compiled against the columns of a group. An even column is a
 * measure, and an odd one a value that the group's matches share. In each list, those that {@code HAVING} reads come first.
 */
public final class GroupPlan {
    /** No count gets this far. */
    private static final BigDecimal MAX_THRESHOLD = BigDecimal.valueOf(Long.MAX_VALUE / 2);

    /**
     * One aggregate.
     *
     * @param argument null for {@code count(*)}
     */
    public record Measure(
            Expression expression,
            Aggregate aggregate,
            boolean distinct,
            @Nullable Expression argument) {
        /** @param onlyEdge the name of an edge of which each data edge is at most one match, if there is one */
        static Measure of(Expression call, @Nullable String onlyEdge) {
            Aggregate aggregate = requireNonNull(Aggregate.named(call.name()));
            Expression argument =
                    call.operands().isEmpty() ? null : call.operands().get(0);
            boolean countsMatches = aggregate == Aggregate.COUNT
                    && onlyEdge != null
                    && Expression.edge(onlyEdge).equals(argument);
            return new Measure(call, aggregate, Boolean.TRUE.equals(call.value()), countsMatches ? null : argument);
        }
    }

    /** A condition that means {@code count(...) >= atLeast}, which more matches can only help. */
    public record Threshold(int measure, long atLeast) {}

    /**
     * One conjunct of {@code HAVING}.
     *
     * @param threshold what it means, if it means one
     */
    public record Conjunct(Term term, @Nullable Threshold threshold) {}

    private final Grouping grouping;
    private final @Nullable String onlyEdge;
    private final TermCompiler compiler;
    private final List<Measure> measures = new ArrayList<>();
    private final List<Expression> sharedValues = new ArrayList<>();
    private final Map<Expression, Integer> columns = new HashMap<>();
    private final List<Conjunct> having = new ArrayList<>();
    private final List<Term> returned = new ArrayList<>();
    private final int testedMeasures;
    private final int testedSharedValues;
    private final int countedMeasure;

    /** @param graph of any query, to tell edges from vertices */
    GroupPlan(TemporalPattern pattern, QueryGraph graph) {
        grouping = pattern.grouping().orElseThrow();
        PatternEdge first = pattern.edges().get(0);
        onlyEdge = pattern.edges().size() == 1 && first.isDirected() && !first.isPath() ? first.name() : null;
        compiler = graph.compiler(Map.of()).readingGroup(this::columnOf);
        // In the order in which they were written, which the normal form does not keep.
        List<Expression> parts = new ArrayList<>();
        grouping.condition().has(part -> !parts.add(part));
        parts.stream().filter(part -> part.operator() == Operator.AGGREGATE).forEach(this::columnOf);
        for (Expression conjunct : graph.normalForm().conjuncts(grouping.condition())) {
            for (Expression bound : graph.normalForm().asBounds(conjunct)) {
                Term term = compiler.compile(bound);
                having.add(new Conjunct(term, thresholdOf(term)));
            }
        }
        testedMeasures = measures.size();
        testedSharedValues = sharedValues.size();
        if (measures.isEmpty()) {
            columnOf(Expression.countOfMatches());
        }
        countedMeasure = firstCount();
        for (Expression value : pattern.returned().values()) {
            returned.add(compiler.compile(value));
        }
    }

    private int firstCount() {
        for (int measure = 0; measure < measures.size(); measure++) {
            if (measures.get(measure).aggregate() == Aggregate.COUNT) {
                return measure;
            }
        }
        return 0;
    }

    private int columnOf(Expression expression) {
        Integer known = columns.get(expression);
        if (known != null) {
            return known;
        }
        if (expression.operator() == Operator.AGGREGATE) {
            columns.put(expression, 2 * measures.size());
            measures.add(Measure.of(expression, onlyEdge));
        } else if (!expression.element().isEmpty() || grouping.keys().contains(expression)) {
            columns.put(expression, 2 * sharedValues.size() + 1);
            sharedValues.add(expression);
        }
        return columns.getOrDefault(expression, Term.NO_COLUMN);
    }

    /** The least count that passes a comparison which rises with one count, such as {@code 2 * count(*) > 5.5}. */
    private @Nullable Threshold thresholdOf(Term comparison) {
        List<LinearForm> forms =
                LinearForm.impliedBy(comparison.expression(), compiler.scale()).forms();
        if (forms.size() != 1
                || forms.get(0).factors().size() != 1
                || forms.get(0).divisor() != null) {
            return null;
        }
        Map.Entry<Expression, BigDecimal> only =
                forms.get(0).factors().entrySet().iterator().next();
        int column = columns.getOrDefault(only.getKey(), 1);
        if (column % 2 == 1
                || measures.get(column / 2).aggregate() != Aggregate.COUNT
                || only.getValue().signum() <= 0) {
            return null;
        }
        // The form tells neither < from <=, nor how a quotient is rounded. So the counts near its root are tried.
        BigDecimal root = forms.get(0).constant().negate().divide(only.getValue(), 0, RoundingMode.FLOOR);
        long least = root.min(MAX_THRESHOLD).max(BigDecimal.ONE).longValueExact() - 1;
        for (long count = least; count <= least + 3; count++) {
            if (compiler.compile(withCount(comparison.expression(), count)).holds(new SingleEdge())) {
                return new Threshold(column / 2, count);
            }
        }
        return null;
    }

    private static Expression withCount(Expression expression, long count) {
        List<Expression> operands = new ArrayList<>();
        for (Expression operand : expression.operands()) {
            operands.add(withCount(operand, count));
        }
        return expression.operator() == Operator.AGGREGATE
                ? Expression.literal(count)
                : expression.withOperands(operands);
    }

    /** The measures that some terms read. */
    public BitSet measuresIn(List<Term> terms) {
        BitSet read = new BitSet();
        for (Term term : terms) {
            read.or(measuresIn(term.operands()));
            if (term.operator() == Operator.AGGREGATE) {
                read.set(term.column() / 2);
            }
        }
        return read;
    }

    /** The name of the pattern's edge, if each data edge is at most one match. */
    @Nullable
    String onlyEdge() {
        return onlyEdge;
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

    public List<Conjunct> having() {
        return having;
    }

    public List<Term> returned() {
        return returned;
    }
}
