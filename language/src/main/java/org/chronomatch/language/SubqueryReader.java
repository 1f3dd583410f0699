package org.chronomatch.language;

import java.util.List;
import org.chronomatch.analysis.Typing;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Absence;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.PatternEdge;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Subquery;
import org.chronomatch.pattern.TemporalPattern;
import org.jspecify.annotations.Nullable;

/** Builds the patterns in braces: those of {@code NOT EXISTS}, and those that give a value. */
final class SubqueryReader {
    private final Names names;
    private final ConditionReader conditions;

    /** The rule's vertices and edges, beside which each is checked. Null until they have been read. */
    private @Nullable TemporalPattern match;

    SubqueryReader(Names names, ConditionReader conditions) {
        this.names = names;
        this.conditions = conditions;
    }

    void setMatch(TemporalPattern match) {
        this.match = match;
    }

    Absence absence(RuleParser.SubqueryContext tree) {
        return Absence.of(names.inside(() -> pattern(tree)));
    }

    Expression value(RuleParser.SubqueryContext tree) {
        TemporalPattern outer = match;
        if (outer == null) {
            throw names.error(
                    tree,
                    "a subquery looks at the edges around a match, so it goes after MATCH: in LET, WHERE or RETURN");
        }
        Expression value = names.inside(() -> {
            Subquery inner = pattern(tree);
            return tree.EXISTS() != null
                    ? inner.exists()
                    : tree.COUNT() != null ? inner.count() : result(inner, tree, outer);
        });
        names.at(
                tree,
                () -> Typing.withSoundOrder(
                        outer.toBuilder().where(value.isNull()).build()));
        return value;
    }

    private Subquery pattern(RuleParser.SubqueryContext tree) {
        if (tree.VALUE() != null && tree.result == null) {
            throw names.error(
                    tree.getStop(), "VALUE needs to know which value; end it with one such as RETURN avg(h.amount)");
        } else if (tree.VALUE() == null && tree.result != null) {
            throw names.error(
                    tree.RETURN().getSymbol(), "only VALUE { ... } has a RETURN; leave it out, or write VALUE");
        }
        ChainReader chains = new ChainReader(tree.chain(), names, conditions);
        Subquery bare = names.at(tree, () -> Subquery.of(chains.edges.toArray(new PatternEdge[0])));
        List<Expression> all = chains.inlineConditions();
        if (tree.where != null) {
            all.add(names.allowingAggregates(false, () -> conditions.condition(tree.where)));
        }
        Subquery inner = names.at(tree, () -> bare.where(Expression.allOf(all)));
        Span window = tree.within() == null ? null : conditions.values().span(tree.within());
        return window == null ? inner : names.at(tree.within().signed(), () -> inner.within(window));
    }

    private Expression result(Subquery inner, RuleParser.SubqueryContext tree, TemporalPattern outer) {
        Expression result =
                names.allowingAggregates(true, () -> conditions.values().argumentOrEdge(tree.result.expression()));
        Expression value = names.at(tree.result, () -> inner.value(result));
        for (String element : value.elements()) {
            if (!outer.vertices().contains(element)
                    && outer.edges().stream().noneMatch(edge -> edge.name().equals(element))) {
                throw names.error(
                        tree.result,
                        PatternText.quote(element)
                                + " differs from one inner match to the next; put it in an aggregate, as in max("
                                + element + ".amount)");
            }
        }
        return value;
    }
}
