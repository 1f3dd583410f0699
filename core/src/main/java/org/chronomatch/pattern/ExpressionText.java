package org.chronomatch.pattern;

import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;

/** Writes expressions and patterns much as the language does, for people to read. */
final class ExpressionText {
    private ExpressionText() {}

    static String of(TemporalPattern pattern) {
        StringJoiner text = new StringJoiner(" ");
        pattern.declarations().forEach(declaration -> text.add(declaration.toString()));
        text.add("MATCH" + (pattern.isSequence() ? " SEQUENCE" : "")
                        + (pattern.sharesVertices() ? " DIFFERENT EDGES" : ""))
                .add(join(", ", pattern.edges()));
        List<Object> conditions = new ArrayList<>(pattern.absences());
        if (!pattern.conditions().isEmpty()) {
            conditions.add(0, conjunction(pattern.conditions(), !conditions.isEmpty()));
        }
        if (!conditions.isEmpty()) {
            text.add("WHERE").add(join(" AND ", conditions));
        }
        pattern.window().ifPresent(window -> text.add("WITHIN " + window));
        pattern.grouping().ifPresent(grouping -> text.add(grouping.toString()));
        StringJoiner returned = new StringJoiner(", ", " RETURN ", "").setEmptyValue("");
        pattern.returned().forEach((name, value) -> returned.add(value + " AS " + name));
        return text.toString() + returned;
    }

    private static String conjunction(List<Expression> conditions, boolean hasMore) {
        return hasMore ? infix(" AND ", conditions) : of(Expression.allOf(conditions));
    }

    static String of(Expression expression) {
        List<Expression> operands = expression.operands();
        String element = expression.element();
        String name = expression.name();
        return switch (expression.operator()) {
            case LITERAL ->
                expression.value() instanceof String text ? "'" + text + "'" : String.valueOf(expression.value());
            case PROPERTY -> element.isEmpty() ? name : element + "." + name;
            case HAS_LABEL -> element + ":" + name;
            case UNLABELLED -> element + " HAS NO LABEL";
            case BEFORE -> element + " BEFORE " + name;
            case EQUAL -> infix(" = ", operands);
            case LESS -> infix(" < ", operands);
            case AT_MOST -> infix(" <= ", operands);
            case PLUS -> infix(" + ", operands);
            case MINUS -> infix(" - ", operands);
            case TIMES -> infix(" * ", operands);
            case DIVIDED_BY -> infix(" / ", operands);
            case REMAINDER -> infix(" % ", operands);
            case CONCAT -> infix(" || ", operands);
            case AND -> infix(" AND ", operands);
            case OR -> infix(" OR ", operands);
            case STARTS_WITH -> infix(" STARTS WITH ", operands);
            case ENDS_WITH -> infix(" ENDS WITH ", operands);
            case CONTAINS -> infix(" CONTAINS ", operands);
            case LIKE, ILIKE ->
                infix(" " + expression.operator() + " ", operands.subList(0, 2))
                        + (operands.size() > 2 ? " ESCAPE " + operands.get(2) : "");
            case NOT -> "NOT " + asOperand(operands.get(0));
            case IN -> asOperand(operands.get(0)) + " IN [" + infix(", ", operands.subList(1, operands.size())) + "]";
            case IS_NULL -> asOperand(operands.get(0)) + " IS NULL";
            case IS_TRUE -> asOperand(operands.get(0)) + " IS TRUE";
            case SUBQUERY -> String.valueOf(expression.value());
            case LOOKUP -> "$" + name + "[" + join(", ", operands) + "]";
            case SATISFIES -> asOperand(operands.get(0)) + " " + name;
            case CALL -> call(name, operands);
            case LIST -> "[" + join(", ", operands) + "]";
            case SET -> "<list " + name + ">";
            case INDEX -> asOperand(operands.get(0)) + "[" + operands.get(1) + "]";
            case ANY -> "any(" + name + " IN " + operands.get(0) + " WHERE " + operands.get(1) + ")";
            case ITEM -> name;
            case CASE -> choices(operands);
            case VERTEX, EDGE -> element;
            case PREVIOUS -> call("prev", operands);
            case FIRST -> call("first", operands);
            case LAST -> call("last", operands);
            case HOPS -> "size(" + element + ")";
            case AGGREGATE ->
                name + (Boolean.TRUE.equals(expression.value()) ? "(DISTINCT " : "(")
                        + (operands.isEmpty() ? "*" : operands.get(0)) + ")";
        };
    }

    private static String choices(List<Expression> operands) {
        StringBuilder text = new StringBuilder("CASE");
        for (int i = 0; i + 1 < operands.size(); i += 2) {
            text.append(" WHEN ").append(operands.get(i)).append(" THEN ").append(operands.get(i + 1));
        }
        return text + " ELSE " + operands.get(operands.size() - 1) + " END";
    }

    private static String call(String function, List<Expression> arguments) {
        return function + "(" + join(", ", arguments) + ")";
    }

    private static String infix(String separator, List<Expression> operands) {
        StringJoiner text = new StringJoiner(separator);
        for (Expression operand : operands) {
            text.add(asOperand(operand));
        }
        return text.toString();
    }

    private static String asOperand(Expression operand) {
        return switch (operand.operator()) {
            case CALL, LOOKUP, LIST, INDEX, ANY, CASE, PREVIOUS, FIRST, LAST, AGGREGATE -> of(operand);
            default -> operand.operands().isEmpty() ? of(operand) : "(" + operand + ")";
        };
    }

    static String join(String separator, List<?> parts) {
        StringJoiner text = new StringJoiner(separator);
        for (Object part : parts) {
            text.add(part.toString());
        }
        return text.toString();
    }
}
