package org.chronomatch.bench;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Collections;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Prints a table row by row, so that a long run shows how far it is. */
final class Markdown {
    Markdown(String title, String... columns) {
        System.out.println("\n" + title + "\n");
        row((Object[]) columns);
        row(Collections.nCopies(columns.length, "---").toArray());
    }

    void row(Object... cells) {
        System.out.println(Stream.of(cells)
                .map(cell -> cell instanceof Double number ? number(number) : cell.toString())
                .collect(Collectors.joining(" | ", "| ", " |")));
    }

    /** To three digits. */
    static String number(double value) {
        return Double.isFinite(value)
                ? new BigDecimal(value).round(new MathContext(3)).toPlainString()
                : "-";
    }
}
