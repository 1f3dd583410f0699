package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.chronomatch.io.bytes.CellWriter;
import org.chronomatch.io.bytes.Cells;
import org.chronomatch.io.bytes.PlainRecords;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.jspecify.annotations.Nullable;

/** Rows of Parquet that have been read ahead as cells. A row is plain if it has only strings, plain numbers and nulls. */
final class ParquetRecords implements PlainRecords {
    private static final int MAX_ROWS = 1 << 13;
    private static final int MAX_BYTES = 3 << 17;
    private static final byte[] EMPTY = {};

    /** Gives the cells of the next row as {@link ParquetColumn#nextUndecoded} does, or null at the end. */
    private final Supplier<@Nullable Object @Nullable []> reader;

    private final Schema schema;
    private final boolean[] isNumber;
    private final CellWriter writer;

    // What has been read and not yet given: these cells from a row on, then perhaps another row or a fault.
    private Cells cells;
    private int nextRow;
    private @Nullable Row other;
    private @Nullable RuntimeException fault;

    /** The rows that have been given, and those before the last look. */
    private long given;

    private long givenBeforeLook;

    ParquetRecords(Schema schema, boolean[] isNumber, Supplier<@Nullable Object @Nullable []> reader) {
        this.schema = schema;
        this.isNumber = isNumber;
        this.reader = reader;
        writer = new CellWriter(isNumber);
        cells = writer.finish();
    }

    private int rowsLeft() {
        return cells.count() / isNumber.length - nextRow;
    }

    private Cells rows(int from, int count) {
        return count == 0 ? writer.finish() : cells.copy(from * isNumber.length, (from + count) * isNumber.length);
    }

    @Override
    public Cells look(int mostRecords) {
        if (rowsLeft() == 0 && other == null && fault == null) {
            readRows(Math.min(mostRecords, MAX_ROWS));
        }
        givenBeforeLook = given;
        return rows(nextRow, Math.min(mostRecords, rowsLeft()));
    }

    private void readRows(int most) {
        try {
            @Nullable Object[] row;
            for (int count = 0;
                    count < most && other == null && writer.bytes() < MAX_BYTES && (row = reader.get()) != null;
                    count++) {
                add(row);
            }
        } catch (RuntimeException damaged) {
            fault = damaged;
        }
        cells = writer.finish();
        nextRow = 0;
    }

    private void add(@Nullable Object[] row) {
        byte[][] texts = new byte[row.length][];
        for (int column = 0; column < row.length; column++) {
            byte[] text = plainText(row[column], isNumber[column]);
            if (text == null) {
                other = rowOf(row);
                return;
            }
            texts[column] = text;
        }
        for (byte[] text : texts) {
            writer.add(text);
        }
    }

    private static byte @Nullable [] plainText(@Nullable Object cell, boolean isNumber) {
        if (cell instanceof NumberValue number) {
            byte[] digits = isNumber && Decimals.isPacked(number.packed())
                    ? number.text().getBytes(UTF_8)
                    : EMPTY;
            return digits.length > 0 && Decimals.parse(digits, 0, digits.length) == number.packed() ? digits : null;
        } else if (cell instanceof String text) {
            return isNumber || text.isEmpty() ? null : text.getBytes(UTF_8);
        }
        return cell == null ? EMPTY : cell instanceof byte[] ascii ? ascii : null;
    }

    private Row rowOf(@Nullable Object[] row) {
        Arrays.setAll(row, column -> row[column] instanceof byte[] ascii ? new String(ascii, UTF_8) : row[column]);
        return Row.of(schema, row);
    }

    @Override
    public void take(int count) {
        nextRow += count;
        given += count;
    }

    /** The next row, whether it has been read ahead or not; null at the end. */
    @Nullable
    Row next() {
        Row row;
        if (rowsLeft() > 0) {
            row = new TextRow(schema, rows(nextRow++, 1), 0);
        } else if (other != null) {
            row = other;
            other = null;
        } else {

            row = readOne();
        }
        given += row == null ? 0 : 1;
        return row;
    }

    private @Nullable Row readOne() {
        if (fault != null) {
            throw fault;
        }
        @Nullable Object[] row = reader.get();
        return row == null ? null : rowOf(row);
    }

    /** The number of the last row that has been given. */
    long number() {
        return given;
    }

    @Override
    public long number(int index) {
        return givenBeforeLook + index + 1;
    }

    @Override
    public String text(int index) {
        return textOf(new TextRow(schema, rows(nextRow - (int) (given - givenBeforeLook) + index, 1), 0));
    }

    /** The cells of a row as a list. */
    static String textOf(Row row) {
        return Arrays.toString(IntStream.range(0, row.schema().ownNames().size())
                .mapToObj(row::cell)
                .toArray());
    }
}
