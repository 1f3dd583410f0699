package org.chronomatch.io.edge;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.Texts;
import org.chronomatch.io.edge.Needs.Need;
import org.chronomatch.io.edge.Needs.Use;
import org.chronomatch.io.row.Layout;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.Schema;
import org.chronomatch.io.row.Table;
import org.chronomatch.io.value.Numbers;
import org.chronomatch.io.value.TimeParser;
import org.jspecify.annotations.Nullable;

/**
 * Sees to it that the cells that rules use as numbers are read as the numbers that they are, or are refused. Left to the
 * conditions, a cell such as $1,200 would just fail to match.
 */
final class NumberColumns {
    private static final int SAMPLE_ROWS = 200;

    private final Table table;
    private final boolean ofEdges;
    private final Schema schema;
    private final List<Checked> checked = new ArrayList<>();

    private static final class Checked {
        final int column;
        final Use use;
        char mark;
        boolean surveyed;
        boolean hadNumber;
        boolean hadText;

        Checked(int column, Use use, char mark) {
            this.column = column;
            this.use = use;
            this.mark = mark;
        }
    }

    NumberColumns(Table table, boolean ofEdges, Schema schema, Map<String, Need> needs, InputOptions options) {
        this.table = table;
        this.ofEdges = ofEdges;
        this.schema = schema;
        char[] marks = new char[schema.names().size()];
        Arrays.fill(marks, options.decimalMark() != null ? options.decimalMark() : Numbers.UNKNOWN);
        if (options.decimalMark() == null && format() == Layout.Format.CSV) {
            sampleMarks(marks);
        }
        for (int column = 0; column < marks.length; column++) {
            boolean doubtful = marks[column] == Numbers.UNKNOWN && !mayHaveDecimalComma();
            schema.setDecimalMark(column, doubtful ? Numbers.LIKELY_POINT : marks[column]);
        }
        needs.forEach((name, need) -> {
            if (need.use() != Use.READ && schema.find(name) >= 0) {
                checked.add(new Checked(schema.find(name), need.use(), marks[schema.find(name)]));
            }
        });
    }

    private Layout.@Nullable Format format() {
        return table.layout().map(Layout::format).orElse(null);
    }

    /** Spreadsheets split by semicolons exactly where the comma marks decimals. */
    private boolean mayHaveDecimalComma() {
        return table.layout().map(layout -> layout.separator() == ';').orElse(false);
    }

    /** Each column takes the mark that its first rows show. */
    private void sampleMarks(char[] marks) {
        int[] rows = {0};
        table.survey(ofEdges, row -> {
            for (int column = 0; column < marks.length; column++) {
                if (marks[column] == Numbers.UNKNOWN && row.cell(column) instanceof String cell) {
                    marks[column] = Numbers.markIn(cell);
                }
            }
            return ++rows[0] == SAMPLE_ROWS;
        });
    }

    void check(Row row) {
        for (int i = 0; i < checked.size(); i++) {
            Checked column = checked.get(i);
            long whole = row.wholeNumber(column.column);
            Object cell = whole >= 0 ? null : row.cell(column.column);
            if (cell instanceof String text) {
                checkText(row, column, text);
            } else if (whole >= 0) {
                row.setValue(column.column, BigDecimal.valueOf(whole));
                checkKind(column, true, "");
            }
        }
    }

    private void checkText(Row row, Checked column, String text) {
        if (column.use == Use.PRESENCE || column.use == Use.ORDERED_AS_TEXT) {
            checkPlainText(row, column, text);
            return;
        }
        BigDecimal number = Numbers.demanded(text, column.mark);
        if (number == null && Numbers.isAmbiguous(Numbers.undecorated(text))) {
            number = Numbers.demanded(text, settleMark(column, Numbers.undecorated(text)));
        } else if (number != null && column.mark == Numbers.UNKNOWN) {
            column.mark = Numbers.markIn(text);
        }
        if (number == null && (text.isEmpty() || Numbers.isMissing(text))) {
            row.setValue(column.column, null);
            return;
        }
        // 007 stays text for equality, in which it differs from 7.
        boolean code =
                column.use == Use.EQUATED && Numbers.plain(text, true) != null && Numbers.plain(text, false) == null;
        if (number != null && !code) {
            row.setValue(column.column, number);
        }
        if (number == null && column.use == Use.ORDERED) {
            checkPlainText(row, column, text);
        }
        checkKind(column, number != null, text);
    }

    private void checkPlainText(Row row, Checked column, String text) {
        if (Numbers.isMissing(text)) {
            row.setValue(column.column, null);
        } else if (column.use != Use.PRESENCE
                && Numbers.plain(text, true) == null
                && TimeParser.isTime(text)
                && !text.matches("[0-9]{4}-[0-9]{2}-[0-9]{2}.*")) {
            throw BadRecord.of(name(column) + " is the date " + Texts.quote(text)
                    + ", and a rule compares it as text, which is right only for dates like 2026-03-01; write it so");
        }
    }

    private void checkKind(Checked column, boolean number, String text) {
        if (!number && (column.use == Use.NUMBER || (column.use == Use.ORDERED && column.hadNumber))) {
            throw BadRecord.of(name(column) + " is " + Texts.quote(text)
                    + ", but a rule uses it as a number; correct it, or leave it empty");
        }
        if (number && column.use == Use.ORDERED && column.hadText) {
            throw BadRecord.fatal(name(column) + " has text above this line and a number here, and a rule compares"
                    + " them; correct the text, or leave those cells empty");
        }
        column.hadNumber |= number;
        column.hadText |= !number;
    }

    private char settleMark(Checked column, String text) {
        if (!column.surveyed && format() == Layout.Format.CSV) {
            column.surveyed = true;
            table.survey(
                    ofEdges,
                    row -> row.cell(column.column) instanceof String cell
                            && (column.mark = Numbers.markIn(cell)) != Numbers.UNKNOWN);
        }
        if (column.mark != Numbers.UNKNOWN) {
            return column.mark;
        }
        if (text.indexOf('.') >= 0 && !mayHaveDecimalComma()) {
            return '.';
        }
        throw BadRecord.fatal(Numbers.ambiguity("in column " + name(column) + ", the number", text));
    }

    private String name(Checked column) {
        return Texts.quote(schema.names().get(column.column));
    }
}
