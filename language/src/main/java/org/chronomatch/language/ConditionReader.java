package org.chronomatch.language;

import static org.chronomatch.pattern.Expression.literal;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.antlr.v4.runtime.ParserRuleContext;
import org.chronomatch.analysis.Typing;
import org.chronomatch.language.grammar.RuleParser;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.Span;

/** Builds expressions from their parse trees. */
final class ConditionReader {
    private static final int MAX_NUMBER_LENGTH = 100;
    private static final int MAX_OPERATORS_IN_A_ROW = 100;

    private final Names names;

    ConditionReader(Names names) {
        this.names = names;
    }

    Expression condition(RuleParser.ExpressionContext tree) {
        return asCondition(expression(tree), tree);
    }

    private Expression asCondition(Expression expression, ParserRuleContext place) {
        if (Typing.isValue(expression)) {
            throw names.error(place, "this is a value, where a condition is needed; compare it, as in x.amount > 100");
        }
        return expression;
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
        if (!tree.comparison().isEmpty()) {
            return comparisons(tree);
        }
        if (tree.membership() != null) {
            List<Expression> choices = tree.membership().sum().stream()
                    .flatMap(choice -> readings(choice).stream())
                    .toList();
            Expression in = forAnyReading(tree.sum(), sought -> sought.in(choices));
            return tree.membership().NOT() == null ? in : in.not();
        }
        if (tree.nullness() != null) {
            Expression isNull = sum(tree.sum()).isNull();
            return tree.nullness().NOT() == null ? isNull : isNull.not();
        }
        return tree.textTest() == null
                ? sum(tree.sum())
                : forAnyReading(tree.sum(), left -> textTest(left, tree.textTest()));
    }

    private Expression comparisons(RuleParser.TestContext tree) {
        List<Expression> links = new ArrayList<>();
        RuleParser.SumContext left = tree.sum();
        for (RuleParser.ComparisonContext comparison : tree.comparison()) {
            links.add(compare(left, comparison));
            left = comparison.sum();
        }
        return Expression.allOf(links);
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

    private Expression compare(RuleParser.SumContext left, RuleParser.ComparisonContext tree) {
        RuleParser.SumContext right = tree.sum();
        if (isSingle(right, RuleParser.NULL)) {
            throw names.error(tree, "a comparison with NULL is never true; write IS NULL or IS NOT NULL");
        }
        return switch (tree.operator.getText()) {
            case "<" -> sum(left).lessThan(sum(right));
            case "<=" -> sum(left).atMost(sum(right));
            case ">" -> sum(left).greaterThan(sum(right));
            case ">=" -> sum(left).atLeast(sum(right));
            case "=" -> equal(left, right);
            default -> equal(left, right).not();
        };
    }

    private Expression equal(RuleParser.SumContext left, RuleParser.SumContext right) {
        return forAnyReading(left, first -> forAnyReading(right, first::equalTo));
    }

    private Expression textTest(Expression left, RuleParser.TextTestContext tree) {
        if (tree.operator.getText().equals("=~")) {
            String regex = regex(tree.sum());
            return names.at(tree.sum(), () -> Patterns.matches(left, regex));
        }
        if (tree.STARTS() != null) {
            return forAnyReading(tree.sum(), left::startsWith);
        }
        return forAnyReading(tree.sum(), tree.ENDS() != null ? left::endsWith : left::contains);
    }

    private String regex(RuleParser.SumContext tree) {
        if (!isSingle(tree, RuleParser.STRING)) {
            if (sum(tree).value() instanceof String inBrackets) {
                return inBrackets;
            }
            throw names.error(tree, "write text in 'quotes' here");
        }
        StringLiteral regex = StringLiteral.of(tree.getText());
        if (regex.hasFolderTakenForEscape()) {
            throw names.error(tree, "here \\t is a tab and \\n a line break; for a folder, write @'C:\\\\temp'");
        }
        return regex.escaped();
    }

    /** A test that holds if it does for some reading of a value. Only a {@link StringLiteral} can have several. */
    private Expression forAnyReading(RuleParser.SumContext tree, Function<Expression, Expression> test) {
        List<Expression> tests = new ArrayList<>();
        for (Expression reading : readings(tree)) {
            tests.add(test.apply(reading));
        }
        return Expression.anyOf(tests);
    }

    private List<Expression> readings(RuleParser.SumContext tree) {
        return isSingle(tree, RuleParser.STRING)
                ? StringLiteral.of(tree.getText()).readings().stream()
                        .map(Expression::literal)
                        .toList()
                : List.of(sum(tree));
    }

    private String onlyReading(RuleParser.AtomContext tree) {
        StringLiteral string = StringLiteral.of(tree.getText());
        if (!string.alternatives().isEmpty()) {
            throw names.error(
                    tree,
                    "here \\t, \\n or \\\\ could be an escape or part of a name; put @ before the quote to keep"
                            + " each backslash, as in @'C:\\temp', or double each one that is meant");
        }
        return string.escaped();
    }

    /** Whether a value is one token of a type. */
    private static boolean isSingle(RuleParser.SumContext tree, int tokenType) {
        return tree.getStart().getType() == tokenType
                && tree.getStart().getTokenIndex() == tree.getStop().getTokenIndex();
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
            if (Typing.isText(left) || Typing.isText(right)) {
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
            return literal(onlyReading(tree));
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
        String function = tree.variable().getText();
        int count = tree.sum().size();
        names.at(tree, () -> Typing.functionCalled(function, count));
        List<Expression> arguments = tree.sum().stream().map(this::sum).toList();
        return names.at(count == 0 ? tree : tree.sum(count - 1), () -> Expression.call(function, arguments));
    }

    Expression labels(String element, RuleParser.LabelsContext tree) {
        List<Expression> choices = new ArrayList<>();
        for (RuleParser.LabelContext label : tree.label()) {
            String text = label.getText();
            for (String name :
                    label.STRING() != null ? StringLiteral.of(text).readings() : List.of(Names.unquote(text))) {
                choices.add(Expression.hasLabel(element, name));
            }
        }
        return Expression.anyOf(choices);
    }

    Expression property(String element, RuleParser.PropertyContext tree) {
        return forAnyReading(tree.sum(), Expression.property(element, path(tree.path()))::equalTo);
    }

    private static String path(RuleParser.PathContext tree) {
        return tree.word().stream().map(word -> Names.unquote(word.getText())).collect(Collectors.joining("."));
    }
}
