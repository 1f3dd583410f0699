package org.chronomatch.runtime.backtest;

import java.math.BigDecimal;
import java.util.List;
import org.chronomatch.Event;
import org.chronomatch.language.Rule;
import org.chronomatch.pattern.EdgeDeclaration;
import org.chronomatch.pattern.Expression;
import org.chronomatch.pattern.TemporalPattern;
import org.chronomatch.value.Numerals;

/** The column that labels the edges which a rule should find. Rules read it themselves, so no list of evidence has to be kept. */
record LabelColumn(String column) {
    /** The name of the rule that finds all labelled edges. Errors about the column show it. */
    private static final String RULE = "--truth";

    private static final String EDGE = "edge";
    private static final String IDENTITY = "identity";

    /** What identifies an edge if it is labelled, and else nothing. The edges that are drawn from one record count as one. */
    Expression identityIfLabelled(String edge) {
        Expression identity = Expression.property(edge, "id")
                .concat(Expression.literal("@"))
                .concat(Expression.property(edge, "time"));
        return Expression.when(isLabelled(Expression.property(edge, column)), identity, Expression.literal(null));
    }

    private static Expression isLabelled(Expression cell) {
        return Expression.allOf(List.of(cell.isNull().not(), cell.satisfies("is a label", LabelColumn::isLabel)));
    }

    private static boolean isLabel(String cell) {
        String text = cell.strip();
        BigDecimal number = Numerals.decimal(text);
        return number != null ? number.signum() != 0 : !text.isEmpty() && !text.equalsIgnoreCase("false");
    }

    /**
     * A rule that returns the identity of each labelled edge.
     *
     * @param ofRecords whether the input may have records with no source or target
     */
    Rule rule(boolean ofRecords) {
        TemporalPattern.Builder builder = TemporalPattern.builder()
                .name(RULE)
                .edge(EDGE, "source", "target")
                .sharesVertices(true)
                .where(isLabelled(Expression.property(EDGE, column)))
                .returning(IDENTITY, identityIfLabelled(EDGE));
        if (ofRecords) {
            Expression anywhere = Expression.literal("record");
            builder.declare(
                    EdgeDeclaration.of("record", anywhere, anywhere).where(isLabelled(Expression.column(column))));
        }
        return Rule.of(builder.build());
    }

    /** The labelled edge that an event of that rule is about. */
    static String identityIn(Event event) {
        return String.valueOf(event.values().get(IDENTITY));
    }
}
