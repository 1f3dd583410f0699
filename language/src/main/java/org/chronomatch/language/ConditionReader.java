package org.chronomatch.language;

import static org.chronomatch.pattern.Expression.literal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Expression.Operator;
import org.chronomatch.pattern.Span;

/** Builds expressions from their parse trees. */
final class ConditionReader {
    private static final int MAX_NUMBER_LENGTH = 100;
    private static final int MAX_OPERATORS_IN_A_ROW = 100;
    private static final Set<Operator> ARITHMETIC =
            EnumSet.of(Operator.PLUS, Operator.MINUS, Operator.TIMES, Operator.DIVIDED_BY);

    private final Names names;

    ConditionReader(Names names) {
        this.names = names;
    }

    Expression condition(RuleParser.ExpressionContext tree) {
        return asCondition(expression(tree), tree);
    }

    private Expression asCondition(Expression expression, ParserRuleContext place) {
        if (isNumber(expression)
                || (expression.operator() == Operator.LITERAL && expression.value() instanceof String)) {
            throw names.error(place, "this is a value, where a condition is needed; compare it, as in x.amount > 100");
        }
        return expression;
    }

    private static boolean isNumber(Expression expression) {
        return ARITHMETIC.contains(expression.operator())
                || expression.value() instanceof BigDecimal
                || expression.value() instanceof Span;
    }

    private Expression expression(RuleParser.ExpressionContext tree) {
        List<Expression> choices = operands(tree.conjunction(), conjunction -> {
            List<Expression> parts = operands(conjunction.negation(), this::negation);
            return names.at(conjunction, () -> Expression.allOf(parts));
        });
        return names.at(tree, () -> Expression.anyOf(choices));
    }

    private <T extends ParserRuleContext> List<Expression> operands(List<T> trees, Function<T, Expression> reader) {
        List<Expression> operands = new ArrayList<>();
        for (T tree : trees) {
            operands.add(trees.size() == 1 ? reader.apply(tree) : asCondition(reader.apply(tree), tree));
        }
        return operands;
    }

    private Expression negation(RuleParser.NegationContext tree) {
        Expression test = test(tree.test());
        return tree.NOT().size() % 2 == 0 ? test : names.at(tree, asCondition(test, tree.test())::not);
    }

    private Expression test(RuleParser.TestContext tree) {
        if (!tree.ordering().isEmpty()) {
            return order(tree);
        }
        Expression left = sum(tree.sum());
        if (!tree.comparison().isEmpty()) {
            List<Expression> links = new ArrayList<>();
            for (RuleParser.ComparisonContext comparison : tree.comparison()) {
                Expression right = sum(comparison.sum());
                links.add(compare(left, comparison, right));
                left = right;
            }
            return Expression.allOf(links);
        }
        if (tree.membership() != null) {
            Expression in =
                    left.in(tree.membership().sum().stream().map(this::sum).toList());
            return tree.membership().NOT() == null ? in : in.not();
        }
        if (tree.nullness() != null) {
            return tree.nullness().NOT() == null ? left.isNull() : left.isNull().not();
        }
        return tree.textTest() == null ? left : textTest(left, tree.textTest());
    }

    private Expression order(RuleParser.TestContext tree) {
        RuleParser.VariableContext first =
                tree.sum().product(0).signed(0).atom().variable();
        if (first == null || !first.getText().equals(tree.sum().getText())) {
            throw names.error(tree, "BEFORE orders edges by name, as in x BEFORE y; compare times with <");
        }
        List<Expression> steps = new ArrayList<>();
        String from = names.edge(first);
        for (RuleParser.OrderingContext step : tree.ordering()) {
            String to = names.edge(step.variable());
            steps.add(step.BEFORE() != null ? Expression.before(from, to) : Expression.before(to, from));
            from = to;
        }
        return Expression.allOf(steps);
    }

    private Expression compare(Expression left, RuleParser.ComparisonContext tree, Expression right) {
        if (right.operator() == Operator.LITERAL && right.value() == null) {
            throw names.error(tree, "a comparison with NULL is never true; write IS NULL or IS NOT NULL");
        }
        return switch (tree.operator.getText()) {
            case "=" -> left.equalTo(right);
            case "<" -> left.lessThan(right);
            case "<=" -> left.atMost(right);
            case ">" -> left.greaterThan(right);
            case ">=" -> left.atLeast(right);
            default -> left.equalTo(right).not();
        };
    }

    private Expression textTest(Expression left, RuleParser.TextTestContext tree) {
        if (tree.operator.getText().equals("=~")) {
            String regex = constantText(tree.sum());
            return names.at(tree.sum(), () -> Patterns.matches(left, regex));
        }
        Expression right = sum(tree.sum());
        return tree.STARTS() != null
                ? left.startsWith(right)
                : tree.ENDS() != null ? left.endsWith(right) : left.contains(right);
    }

    private String constantText(RuleParser.SumContext tree) {
        if (sum(tree).value() instanceof String text) {
            return text;
        }
        throw names.error(tree, "write text in 'quotes' here");
    }

    private Expression sum(RuleParser.SumContext tree) {
        return fold(tree.product(), tree.operators, product -> fold(product.signed(), product.operators, this::signed));
    }

    private <T extends ParserRuleContext> Expression fold(
            List<T> trees, List<org.antlr.v4.runtime.Token> operators, Function<T, Expression> reader) {
        if (operators.size() > MAX_OPERATORS_IN_A_ROW) {
            throw names.error(trees.get(0), "this many operators in a row are past the limit of nesting 100 deep");
        }
        Expression result = reader.apply(trees.get(0));
        for (int i = 0; i < operators.size(); i++) {
            Expression left = result;
            Expression right = reader.apply(trees.get(i + 1));
            if (left.value() instanceof String || right.value() instanceof String) {
                throw names.error(operators.get(i), "text cannot be calculated with; write numbers without quotes");
            }
            String operator = operators.get(i).getText();
            result = names.at(trees.get(i), () -> switch (operator) {
                case "+" -> left.plus(right);
                case "-" -> left.minus(right);
                case "*" -> left.times(right);
                default -> left.dividedBy(right);
            });
        }
        return result;
    }

    private Expression signed(RuleParser.SignedContext tree) {
        RuleParser.QuantityContext quantity = tree.atom().quantity();
        if (quantity != null) {
            return literal(
                    quantity.unit != null ? span(tree.minus != null, quantity) : number(tree.minus != null, quantity));
        }
        return tree.minus == null ? atom(tree.atom()) : literal(0).minus(atom(tree.atom()));
    }

    private BigDecimal number(boolean negative, RuleParser.QuantityContext tree) {
        if (tree.NUMBER().getText().length() > MAX_NUMBER_LENGTH) {
            throw names.error(tree, "this number has more than 100 digits; shorten it");
        }
        return new BigDecimal((negative ? "-" : "") + tree.NUMBER().getText());
    }

    Span span(boolean negative, RuleParser.QuantityContext tree) {
        String text = number(negative, tree).toPlainString() + (tree.unit == null ? "" : " " + tree.unit.getText());
        return names.at(tree, () -> Span.parse(text));
    }

    private Expression atom(RuleParser.AtomContext tree) {
        if (tree.STRING() != null) {
            return literal(unescape(tree.STRING().getText()));
        }
        if (tree.constant != null) {
            return literal(tree.NULL() != null ? null : tree.TRUE() != null);
        }
        if (tree.expression() != null) {
            return expression(tree.expression());
        }
        if (tree.call != null) {
            return call(tree);
        }
        String element = names.element(tree.variable());
        if (tree.path() != null) {
            return Expression.property(element, path(tree.path()));
        }
        if (tree.labels().isEmpty()) {
            throw names.error(tree, "name a property of " + element + ", as in " + element + ".id");
        }
        return Expression.allOf(
                tree.labels().stream().map(labels -> labels(element, labels)).toList());
    }

    private Expression call(RuleParser.AtomContext tree) {
        if (!tree.variable().getText().equalsIgnoreCase("cidr") || tree.sum().size() != 2) {
            throw names.error(
                    tree, "the only function is cidr, as in cidr(a.id, '10.0.0.0/8'); count goes after HAVING");
        }
        Expression address = sum(tree.sum(0));
        String block = constantText(tree.sum(1));
        return names.at(tree.sum(1), () -> address.inCidr(block));
    }

    Expression labels(String element, RuleParser.LabelsContext tree) {
        List<Expression> choices = new ArrayList<>();
        for (RuleParser.LabelContext label : tree.label()) {
            String text = label.getText();
            choices.add(Expression.hasLabel(element, label.STRING() != null ? unescape(text) : Names.unquote(text)));
        }
        return Expression.anyOf(choices);
    }

    Expression property(String element, RuleParser.PropertyContext tree) {
        return Expression.property(element, path(tree.path())).equalTo(sum(tree.sum()));
    }

    private static String path(RuleParser.PathContext tree) {
        return tree.word().stream().map(word -> Names.unquote(word.getText())).collect(Collectors.joining("."));
    }

    /** An unknown escape keeps its backslash, so that a regular expression can be written as it is. */
    private static String unescape(String quoted) {
        StringBuilder text = new StringBuilder();
        for (int i = 1; i < quoted.length() - 1; i++) {
            char c = quoted.charAt(i);
            int escape = c == '\\' ? "\\'\"nt".indexOf(quoted.charAt(i + 1)) : -1;
            text.append(escape >= 0 ? "\\'\"\n\t".charAt(escape) : c);
            i += escape >= 0 || c == quoted.charAt(0) ? 1 : 0;
        }
        return text.toString();
    }
}
