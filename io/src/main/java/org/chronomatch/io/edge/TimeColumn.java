package org.chronomatch.io.edge;

import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.text.Texts;

/** Reads the time of each row, once the first has shown that its digits mean what they seem to. */
final class TimeColumn {

    private static final String EPOCH_TIME = "[0-9]{9,}.*";

    /** The digits that a present-day time has in each unit that a column's name may end in. */
    private static final Map<String, Integer> USUAL_DIGITS = Map.of("ms", 13, "us", 16, "ns", 19);

    private final TimeParser parser;
    private final boolean unitIsGiven;
    private final boolean konect;
    private boolean hadTime;

    TimeColumn(TimeParser parser, InputOptions options, boolean konect) {
        this.parser = parser;
        this.konect = konect;
        unitIsGiven = options.timeUnit() != null || options.timeFormat() != null;
    }

    /** Checks a row, unless one has given a time already. */
    void prepare(Row row, Columns columns) {
        if (hadTime) {
            return;
        }
        String time = Objects.requireNonNullElse(row.text(columns.time), "");
        String name = columns.name(columns.time);
        boolean namedDate = name.toLowerCase(Locale.ROOT).contains("date");
        if (!unitIsGiven) {
            checkUnitInName(name, time);
            checkKonectColumns(row, time);
        }
        if ((time.length() == "20260301093000".length() || namedDate) && TimeParser.isCompactDate(time)) {
            parser.expectDates();
        } else if (!unitIsGiven) {
            checkSerialDate(time, namedDate);
        }
    }

    private static void checkUnitInName(String name, String time) {
        String unit = name.toLowerCase(Locale.ROOT).replaceFirst(".*[^a-z](ms|us|ns)[^a-z]*$", "$1");
        Integer usualDigits = USUAL_DIGITS.get(unit);
        if (usualDigits != null
                && time.matches("[0-9.]+")
                && time.replaceFirst("\\..*", "").length() != usualDigits) {
            throw BadRecord.fatal("the time's column is named " + name
                    + ", but its digits suggest another unit; say which with --time-unit " + unit);
        }
    }

    private void checkKonectColumns(Row row, String time) {
        if (konect && String.valueOf(row.text(2)).matches(EPOCH_TIME) && !time.matches(EPOCH_TIME)) {
            throw BadRecord.fatal(
                    "four columns are read as KONECT's, with the time last, but here the third looks like the time; say which with --time 3 or --time 4");
        }
    }

    private static void checkSerialDate(String time, boolean namedDate) {
        if (time.matches(namedDate ? "[2-6][0-9]{4}([.,][0-9]+)?" : "[34][0-9]{4}[.,][0-9]{10,}")) {
            throw BadRecord.fatal(
                    "the time " + Texts.quote(time)
                            + " is ambiguous: it could be a spreadsheet's date, which counts days; say so with --time-format excel, or give its unit with --time-unit");
        }
    }

    long read(Row row, Columns columns) {
        long time = columns.clock >= 0 ? readDateAndClock(row, columns) : readOneCell(row, columns);
        hadTime = true;
        return time;
    }

    private long readOneCell(Row row, Columns columns) {
        long number = row.wholeNumber(columns.time);
        return number >= 0 ? parser.parse(number) : parser.parse(columns.required(row, columns.time));
    }

    private long readDateAndClock(Row row, Columns columns) {
        String clock = columns.required(row, columns.clock);
        if (!clock.matches("[0-9]{1,2}:[0-9]{2}.*")) {
            throw BadRecord.fatal("more than one column could be the time: " + columns.name(columns.time) + " and "
                    + columns.name(columns.clock) + ", which is no time of day here; say which with --time");
        }
        return parser.parse(columns.required(row, columns.time) + " " + clock);
    }

    String description() {
        return parser.description();
    }
}
