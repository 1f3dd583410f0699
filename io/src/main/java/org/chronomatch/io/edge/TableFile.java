package org.chronomatch.io.edge;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputException;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Source;
import org.chronomatch.io.row.Row;
import org.chronomatch.io.row.RowReader;
import org.chronomatch.text.Texts;
import org.chronomatch.value.InstantValue;
import org.chronomatch.value.ListValue;
import org.chronomatch.value.LookupTable;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.Values;

/** Reads the file of {@code --table}: a header, and rows of a key, a value, and perhaps the time from which the row holds. */
public final class TableFile {
    /** What {@code 20260301} looks like. As a number it would be a time in 1970, so that only the newest row ever held. */
    private static final Pattern DATE_AS_NUMBER =
            Pattern.compile("(19|20)[0-9]{2}(0[1-9]|1[0-2])(0[1-9]|[12][0-9]|3[01])");

    /** How a spreadsheet counts the days from about 1980 to 2060. As seconds they too would all be in 1970. */
    private static final Pattern SERIAL_DATE = Pattern.compile("[3-5][0-9]{4}");

    private final List<List<String>> rows = new ArrayList<>();
    private final List<Long> lines = new ArrayList<>();

    /** Those of the first record, since in JSON a later one may have another order, or lack some. */
    private List<String> columns = List.of();

    private TableFile() {}

    /** Numbers and dates may be written in any way that edges may have them. The table has them in the plain one. */
    public static LookupTable load(Source source, InputOptions options, Consumer<String> notes) {
        TableFile table = new TableFile();
        SideFile.read(
                source,
                options,
                text -> notes.accept(source.name() + ": " + text),
                "a table needs a header; add one, such as currency,rate",
                table::read);
        table.refuseSerialDates(source);
        try {
            return LookupTable.copyOf(table.rows);
        } catch (LookupTable.BadRow bad) {
            throw InputException.atLine(source.name(), table.lines.get(bad.row), bad.problem);
        }
    }

    private void read(RowReader reader) throws IOException {
        for (Row row; (row = reader.next()) != null; ) {
            columns = columns.isEmpty() ? row.schema().names().stream().limit(3).toList() : columns;
            if (columns.size() < 2 || hasOtherValue(row)) {
                throw BadRecord.fatal(
                        "a table has a column of keys, one of values, and perhaps one of times, and this has "
                                + String.join(", ", row.schema().names()) + "; keep just those, in that order");
            }
            int key = row.schema().names().indexOf(columns.get(0));
            List<String> cells = new ArrayList<>(
                    List.of(key < 0 ? "" : Objects.requireNonNullElse(row.text(key), ""), plainText(row, 1)));
            if (columns.size() == 3) {
                cells.add(checkedTime(plainText(row, 2)));
            }
            rows.add(cells);
            lines.add(reader.line());
        }
    }

    private void refuseSerialDates(Source source) {
        if (columns.size() == 3
                && rows.stream().allMatch(row -> SERIAL_DATE.matcher(row.get(2)).matches())) {
            String time = rows.get(0).get(2);
            throw InputException.atLine(
                    source.name(),
                    lines.get(0),
                    time + " may be a spreadsheet's number for a date; write a date as 2026-03-01, and a number as "
                            + time + ".0");
        }
    }

    /** A further column that is empty does no harm. Spreadsheets leave such. */
    private boolean hasOtherValue(Row row) {
        List<String> names = row.schema().names();
        return IntStream.range(0, names.size())
                .anyMatch(column -> !columns.contains(names.get(column))
                        && !Objects.requireNonNullElse(row.text(column), "").isBlank());
    }

    private String plainText(Row row, int column) {
        Value value = row.value(columns.get(column).toLowerCase(Locale.ROOT));
        if (value instanceof ListValue) {
            throw BadRecord.fatal(
                    Texts.quote(columns.get(column)) + " is a list, where one value is wanted; give each key one");
        } else if (value instanceof InstantValue date) {
            return date.instant().toString();
        } else if (value instanceof NumberValue number && !number.isWrittenPlainly()) {
            return number.decimal().toPlainString();
        }
        return value == null || Values.isGap(value) ? "" : value.text();
    }

    private static String checkedTime(String time) {
        if (DATE_AS_NUMBER.matcher(time).matches()) {
            throw BadRecord.fatal(
                    time + " may be a date or a number; write a date as 2026-03-01, and a number as " + time + ".0");
        }
        return time;
    }
}
