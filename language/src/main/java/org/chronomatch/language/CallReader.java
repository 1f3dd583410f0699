package org.chronomatch.language;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import org.chronomatch.analysis.Typing;
import org.chronomatch.language.ParameterReader.Place;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Expression;

/** Builds all that is written as a call: functions, aggregates, tests of each element of a list, and the hops of paths. */
final class CallReader {
    private final Names names;
    private final ConditionReader conditions;
    private final ValueReader values;

    CallReader(Names names, ConditionReader conditions, ValueReader values) {
        this.names = names;
        this.conditions = conditions;
        this.values = values;
    }

    Expression read(RuleParser.VariableContext called, RuleParser.CallContext tree) {
        String function = Names.unquote(called.getText()).toLowerCase(Locale.ROOT);
        boolean quantifies = Set.of("any", "all", "none").contains(function);
        if (quantifies != (tree.item != null)) {
            throw names.error(called, "write any, all or none as in any(t IN x.tags WHERE t STARTS WITH 'vpn')");
        }
        if (quantifies) {
            return quantified(function, tree);
        }
        if (Typing.isAggregate(function)) {
            return aggregate(function, called, tree);
        }
        if (tree.star != null || tree.DISTINCT() != null) {
            throw names.error(called, "only an aggregate takes * or DISTINCT; they are " + Typing.aggregates());
        }
        return switch (function) {
            case "prev", "first", "last" -> onHop(function, called, tree);
            case "exists" ->
                throw names.error(called, "write x.port IS NOT NULL, or for a pattern, NOT EXISTS { (b)-->(a) }");
            default -> function(function, called, tree);
        };
    }

    private Expression quantified(String function, RuleParser.CallContext tree) {
        Expression list = values.sum(tree.sum(), Place.LIST);
        String item = Names.unquote(tree.item.getText());
        Expression condition = names.withItem(tree.item, () -> conditions.condition(tree.expression(0)));
        return names.at(tree, () -> switch (function) {
            case "any" -> list.any(item, condition);
            case "none" -> list.any(item, condition).not();
            default -> list.any(item, condition.not()).not();
        });
    }

    private Expression aggregate(String function, RuleParser.VariableContext called, RuleParser.CallContext tree) {
        if (!names.allowsAggregates()) {
            throw names.error(
                    called,
                    function + " is an aggregate: it goes in HAVING or RETURN of a rule with GROUP BY,"
                            + " and in no other aggregate");
        }
        if (tree.star != null && function.equals("count")) {
            return Expression.countOfMatches();
        }
        if (tree.expression().size() != 1) {
            throw names.error(called, function + " takes one argument, as in " + function + "(x.amount)");
        }
        RuleParser.ExpressionContext written = tree.expression(0);
        Expression argument = names.allowingAggregates(false, () -> values.argumentOrEdge(written));
        boolean isElement =
                argument.operator() == Expression.Operator.VERTEX || argument.operator() == Expression.Operator.EDGE;
        if (isElement && !function.equals("count") && !function.equals("collect")) {
            throw names.error(
                    written, "name a property of " + argument + ", as in " + function + "(" + argument + ".amount)");
        }
        if (Typing.isText(argument) && Typing.calculates(function)) {
            throw names.error(written, "text cannot be calculated with; write numbers without quotes");
        }
        if (Typing.isCondition(argument)
                && tree.DISTINCT() == null
                && (function.equals("count") || Typing.calculates(function))) {
            throw names.error(
                    written,
                    function + " would take false as it takes true; to count where a condition holds,"
                            + " write count(CASE WHEN ... THEN 1 END)");
        }
        return names.at(
                called,
                () -> tree.DISTINCT() != null
                        ? Expression.distinctAggregate(function, argument)
                        : Expression.aggregate(function, argument));
    }

    private Expression onHop(String function, RuleParser.VariableContext called, RuleParser.CallContext tree) {
        Expression value = tree.expression().size() == 1 ? values.argument(tree.expression(0), Place.VALUE) : null;
        if (value == null || value.elements().stream().noneMatch(names::isPath)) {
            throw names.error(
                    called,
                    function + " takes a value of a path's hops, as in " + function
                            + "(p.amount) with (a)-[p]->{2,5}(b); for a group, use min or max, and for a list, x.tags[0]");
        }
        return names.at(called, () -> switch (function) {
            case "prev" -> value.onPreviousHop();
            case "first" -> value.onFirstHop();
            default -> value.onLastHop();
        });
    }

    private Expression function(String function, RuleParser.VariableContext called, RuleParser.CallContext tree) {
        int count = tree.expression().size();
        String known = names.at(called, () -> Typing.functionCalled(called.getText(), count));
        if (known.equals("size") || known.equals("length")) {
            Expression measured = values.argumentOrEdge(tree.expression(0));
            return measured.operator() == Expression.Operator.EDGE
                    ? Expression.hops(measured.element())
                    : names.at(called, () -> Expression.call(known, List.of(measured)));
        }
        List<Expression> arguments = new ArrayList<>();
        for (RuleParser.ExpressionContext argument : tree.expression()) {
            arguments.add(values.argument(
                    argument, function.equals("cidr") && !arguments.isEmpty() ? Place.LIST : Place.VALUE));
        }
        return names.at(tree.expression(count - 1), () -> Expression.call(known, arguments));
    }
}
