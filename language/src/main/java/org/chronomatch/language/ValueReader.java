package org.chronomatch.language;

import static org.chronomatch.pattern.Expression.literal;

import java.math.BigDecimal;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;
import org.antlr.v4.runtime.Token;
import org.chronomatch.analysis.Typing;
import org.chronomatch.language.ParameterReader.Place;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Span;
import org.chronomatch.pattern.Subquery;
import org.jspecify.annotations.Nullable;

/** Builds values from their parse trees. */
final class ValueReader {
    private static final int MAX_NUMBER_LENGTH = 100;
    private static final int MAX_OPERATORS_IN_A_ROW = 100;
    /** Defaults may be made of other defaults, and so double at each step. */
    private static final int MAX_DEFAULTS_READ = 10_000;

    private final Names names;
    private final ParameterReader parameters;
    private final ConditionReader conditions;
    private final CallReader calls;
    private final SubqueryReader subqueries;
    private int defaultsRead;

    ValueReader(Names names, ParameterReader parameters, ConditionReader conditions) {
        this.names = names;
        this.parameters = parameters;
        this.conditions = conditions;
        calls = new CallReader(names, conditions, this);
        subqueries = new SubqueryReader(names, conditions);
    }

    SubqueryReader subqueries() {
        return subqueries;
    }

    /** The one atom that a value is, or null. */
    static RuleParser.@Nullable AtomContext onlyAtom(RuleParser.SumContext tree) {
        RuleParser.AtomContext atom = tree.product(0).signed(0).atom();
        return atom.getSourceInterval().equals(tree.getSourceInterval()) ? atom : null;
    }

    /** The bare name that a value is, or null. */
    static RuleParser.@Nullable VariableContext onlyName(RuleParser.SumContext tree) {
        RuleParser.AtomContext atom = onlyAtom(tree);
        return atom != null && atom.getChildCount() == 1 ? atom.variable() : null;
    }

    /** A value as it is written, or if it is a parameter whose default holds, that default. */
    RuleParser.SumContext resolved(RuleParser.SumContext tree) {
        RuleParser.AtomContext atom = onlyAtom(tree);
        RuleParser.SumContext usual =
                atom == null || atom.PARAMETER() == null ? null : parameters.defaultInForce(atom.getStart());
        return usual == null ? tree : usual;
    }

    /** All that a value may have been meant as. */
    List<Expression> readings(RuleParser.SumContext tree, Place place) {
        RuleParser.AtomContext atom = onlyAtom(resolved(tree));
        return atom != null && atom.STRING() != null
                ? names.string(atom.getText()).readings().stream()
                        .map(Expression::literal)
                        .toList()
                : List.of(sum(tree, place));
    }

    Expression quantity(RuleParser.SumContext tree) {
        return asOperand(sum(tree, Place.QUANTITY), tree);
    }

    /** Whether a value is a list that has been written out or given as a parameter. */
    static boolean isList(Expression value) {
        return value.operator() == Expression.Operator.LIST || value.operator() == Expression.Operator.SET;
    }

    Span span(RuleParser.WithinContext tree) {
        Object length = signed(tree.signed(), Place.QUANTITY).value();
        if (!(length instanceof Span) && !(length instanceof BigDecimal)) {
            throw names.error(
                    tree.signed(),
                    "WITHIN takes a length of time, such as 100, 10 minutes or a $parameter that is one");
        }
        return length instanceof BigDecimal number
                ? names.at(tree.signed(), () -> Span.parse(number.toPlainString()))
                : (Span) length;
    }

    /** Whoever orders a vertex or a collected list, or calculates with one, has most likely left something out. */
    private Expression asOperand(Expression value, ParserRuleContext place) {
        if (value.operator() == Expression.Operator.VERTEX) {
            throw names.error(place, "name a property of " + value + ", as in " + value + ".id");
        }
        if (value.value() instanceof Subquery inner
                && inner.aggregate()
                        .filter(call -> call.name().equals("collect"))
                        .isPresent()) {
            throw names.error(
                    place,
                    "collect gives a list, where one number is wanted; use count, sum, min, max or avg, or take size() of it");
        }
        return value;
    }

    Expression sum(RuleParser.SumContext tree, Place place) {
        RuleParser.AtomContext atom = onlyAtom(tree);
        if (atom != null) {
            return atom(atom, place);
        }
        Place inner =
                tree.operators.stream().anyMatch(operator -> operator.getText().equals("||"))
                        ? Place.VALUE
                        : Place.QUANTITY;
        return fold(
                tree.product(),
                tree.operators,
                product -> fold(product.signed(), product.operators, signed -> signed(signed, inner)));
    }

    private <T extends ParserRuleContext> Expression fold(
            List<T> trees, List<Token> operators, Function<T, Expression> reader) {
        if (operators.size() > MAX_OPERATORS_IN_A_ROW) {
            throw names.error(trees.get(0), "this many operators in a row are past the limit of nesting 100 deep");
        }
        Expression result = reader.apply(trees.get(0));
        for (int i = 0; i < operators.size(); i++) {
            Expression left = asOperand(result, trees.get(i));
            Expression right = asOperand(reader.apply(trees.get(i + 1)), trees.get(i + 1));
            String operator = operators.get(i).getText();
            if (!operator.equals("||") && (isList(left) || isList(right))) {
                throw names.error(
                        trees.get(isList(left) ? i : i + 1),
                        "this is a list, where one number is wanted; give one value, or pick one, as in $list[0]");
            }
            if (!operator.equals("||") && (Typing.isText(left) || Typing.isText(right))) {
                throw names.error(
                        operators.get(i),
                        "text cannot be calculated with; write numbers without quotes, and join texts with ||");
            }
            result = names.at(trees.get(i), () -> switch (operator) {
                case "+" -> left.plus(right);
                case "-" -> left.minus(right);
                case "*" -> left.times(right);
                case "%" -> left.remainder(right);
                case "||" -> left.concat(right);
                default -> left.dividedBy(right);
            });
        }
        return result;
    }

    Expression signed(RuleParser.SignedContext tree, Place place) {
        RuleParser.QuantityContext quantity = tree.atom().quantity();
        List<List<String>> table =
                tree.atom().PARAMETER() == null || tree.subscript().isEmpty()
                        ? null
                        : parameters.table(tree.atom().getStart());
        Expression value = table != null
                ? lookUp(tree, table)
                : quantity != null ? constant(tree.minus != null, quantity) : atom(tree.atom(), place);
        for (RuleParser.SubscriptContext index :
                tree.subscript().subList(table == null ? 0 : 1, tree.subscript().size())) {
            if (index.sum().size() > 1) {
                throw names.error(
                        index.sum(1), "a list takes one index, as in x.tags[0]; only a --table takes a key and a time");
            }
            Expression list = value;
            Expression at = quantity(index.sum(0));
            value = names.at(index.sum(0), () -> list.at(at));
        }
        return tree.minus == null || quantity != null ? value : literal(0).minus(asOperand(value, tree));
    }

    private Expression lookUp(RuleParser.SignedContext tree, List<List<String>> table) {
        List<Expression> arguments = tree.subscript(0).sum().stream()
                .map(argument -> sum(argument, Place.VALUE))
                .toList();
        return names.at(
                tree.atom(), () -> Expression.lookUp(tree.atom().getText().substring(1), table, arguments));
    }

    private Expression constant(boolean negative, RuleParser.QuantityContext tree) {
        if (tree.NUMBER().getText().length() > MAX_NUMBER_LENGTH) {
            throw names.error(tree, "this number has more than 100 digits; shorten it");
        }
        BigDecimal number = new BigDecimal((negative ? "-" : "") + tree.NUMBER().getText());
        return tree.unit == null
                ? literal(number)
                : literal(names.at(tree, () -> Span.parse(number.toPlainString() + " " + tree.unit.getText())));
    }

    private Expression atom(RuleParser.AtomContext tree, Place place) {
        if (tree.quantity() != null) {
            return constant(false, tree.quantity());
        }
        if (tree.STRING() != null) {
            return literal(onlyReading(tree));
        }
        if (tree.PARAMETER() != null) {
            return parameter(tree.getStart(), place);
        }
        if (tree.constant != null) {
            return literal(tree.NULL() != null ? null : tree.TRUE() != null);
        }
        if (tree.expression() != null) {
            return argument(tree.expression(), place);
        }
        if (tree.list() != null) {
            return Expression.listOf(tree.list().sum().stream()
                    .map(item -> sum(item, Place.VALUE))
                    .toList());
        }
        if (tree.choice() != null) {
            return choice(tree.choice(), place);
        }
        if (tree.subquery() != null) {
            return subqueries.value(tree.subquery());
        }
        return tree.call() != null ? calls.read(tree.variable(), tree.call()) : named(tree);
    }

    /** A value or a condition, in a place that takes either. */
    Expression argument(RuleParser.ExpressionContext tree, Place place) {
        RuleParser.SumContext sum = ConditionReader.onlySum(tree);
        return sum != null ? sum(sum, place) : conditions.expression(tree);
    }

    /** As {@link #argument}, where an edge too may stand by itself. */
    Expression argumentOrEdge(RuleParser.ExpressionContext tree) {
        RuleParser.SumContext sum = ConditionReader.onlySum(tree);
        RuleParser.VariableContext name = sum == null ? null : onlyName(sum);
        return name != null && names.isEdge(name) ? Expression.edge(names.edge(name)) : argument(tree, Place.VALUE);
    }

    Expression parameter(Token parameter, Place place) {
        RuleParser.SumContext usual = parameters.defaultInForce(parameter);
        if (usual == null) {
            return names.at(parameter, () -> parameters.givenValue(parameter, place));
        }
        if (++defaultsRead > MAX_DEFAULTS_READ) {
            throw names.error(
                    parameter, "with their defaults written out, the parameters are past the limit of 10,000");
        }
        return sum(usual, place);
    }

    private String onlyReading(RuleParser.AtomContext tree) {
        StringLiteral string = names.string(tree.getText());
        if (!string.alternatives().isEmpty()) {
            throw names.error(
                    tree,
                    "here \\t, \\n or \\\\ could be an escape or part of a name; put @ before the quote to keep"
                            + " each backslash, as in @'C:\\temp', or double each one that is meant");
        }
        return string.escaped();
    }

    private Expression choice(RuleParser.ChoiceContext tree, Place place) {
        Expression rest = tree.otherwise == null ? literal(null) : argument(tree.otherwise, place);
        for (int i = tree.tests.size() - 1; i >= 0; i--) {
            RuleParser.SumContext value = tree.subject == null ? null : ConditionReader.onlySum(tree.tests.get(i));
            if (tree.subject != null && value == null) {
                throw names.error(
                        tree.tests.get(i),
                        "after CASE and a value, each WHEN has a value too; for conditions, write CASE WHEN");
            }
            Expression test =
                    value != null ? conditions.equal(tree.subject, value) : conditions.condition(tree.tests.get(i));
            Expression result = argument(tree.results.get(i), place);
            Expression otherwise = rest;
            rest = names.at(tree, () -> Expression.when(test, result, otherwise));
        }
        return rest;
    }

    private Expression named(RuleParser.AtomContext tree) {
        String name = Names.unquote(tree.variable().getText());
        if (names.isItem(name)) {
            if (tree.getChildCount() > 1) {
                throw names.error(
                        tree,
                        name + " is one value, with no parts; for a list of objects, go through the list"
                                + " of one field, as in any(role IN x.changes.role WHERE role = 'admin')");
            }
            return Expression.item(name);
        }
        if (names.isValue(name)) {
            if (tree.getChildCount() > 1) {
                throw names.error(tree, name + " is a value that LET has named, and has no properties or labels");
            }
            return names.value(tree.variable());
        }
        if (names.readsColumns() && tree.labels().isEmpty()) {
            return Expression.column(tree.path() == null ? name : name + "." + path(tree.path()));
        }
        String element = names.element(tree.variable());
        if (tree.path() != null) {
            return Expression.property(element, path(tree.path()));
        }
        if (!tree.labels().isEmpty()) {
            return Expression.allOf(tree.labels().stream()
                    .map(labels -> conditions.labels(element, labels))
                    .toList());
        }
        if (names.isEdge(tree.variable())) {
            throw names.error(tree, "name a property of " + element + ", as in " + element + ".id");
        }
        return Expression.vertex(element);
    }

    static String path(RuleParser.PathContext tree) {
        return tree.word().stream().map(word -> Names.unquote(word.getText())).collect(Collectors.joining("."));
    }
}
