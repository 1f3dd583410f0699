package org.chronomatch.io.row;

import java.util.EnumSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.time.PropertyTimes;
import org.chronomatch.value.Amount;
import org.chronomatch.value.ColumnStyle;
import org.chronomatch.value.DateScanner;
import org.chronomatch.value.DateStyle;
import org.chronomatch.value.DayOrder;
import org.chronomatch.value.DecimalMark;
import org.chronomatch.value.InstantValue;
import org.chronomatch.value.NumberStyle;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.Value;
import org.chronomatch.value.ValueType;
import org.jspecify.annotations.Nullable;

/**
 * Learns the {@link ColumnStyle} of one column of one input. The first cells that are not blank decide its type. After
 * those it only waits for what they left open: the decimal mark, or whether the day comes first.
 */
final class ColumnProfile {
    static final int SAMPLE_SIZE = 200;

    /** How far to look for a decimal comma in a format where the point is usual. */
    private static final int ROWS_TO_TRUST_POINT = 10_000;

    private final String name;
    private final @Nullable ValueType declared;
    private final InputOptions options;
    private final Table table;
    private final TypeTallies tallies;
    private final DateStyle.@Nullable Format ownFormat;
    private final Set<DecimalMark> marksShown = EnumSet.noneOf(DecimalMark.class);
    private TypeTallies.Tally tally;
    private int sampled;
    private boolean hadEvidentNumber;
    private String unit = "";
    private boolean pointAssumed;
    private @Nullable DayOrder order;
    private boolean hadAmbiguousDate;
    private boolean surveyed;

    ColumnProfile(String name, @Nullable ValueType declared, InputOptions options, Table table, TypeTallies tallies) {
        this.name = name;
        this.declared = declared;
        this.options = options;
        this.table = table;
        this.tallies = tallies;
        tally = tallies.of(name);
        ownFormat = PropertyTimes.formatFor(options, declared == ValueType.TIME);
        order = DayOrder.named(Objects.requireNonNullElse(options.timeFormat(), ""));
    }

    ColumnStyle style() {
        DecimalMark mark = options.decimalMark();
        if (mark == null && pointAssumed) {
            mark = DecimalMark.POINT;
        } else if (mark == null && marksShown.size() == 1) {
            mark = marksShown.iterator().next();
        }
        boolean strict = options.decimalMark() != null || pointAssumed;
        boolean pointIsUsual = !table.mayHaveDecimalComma() && marksShown.size() < 2;
        return new ColumnStyle(
                type(),
                declared != null,
                new NumberStyle(mark, strict, pointIsUsual, hadEvidentNumber, unit),
                new DateStyle(options.zone(), order, ownFormat));
    }

    private @Nullable ValueType type() {
        return declared != null ? declared : tally.majority();
    }

    /** Whether it still wants every cell. */
    boolean isSampling() {
        return sampled < SAMPLE_SIZE && declared != ValueType.TEXT;
    }

    boolean awaitsMark() {
        return type() == ValueType.NUMBER
                && marksShown.isEmpty()
                && options.decimalMark() == null
                && !pointAssumed
                && !surveyed;
    }

    boolean awaitsOrder() {
        return type() == ValueType.TIME && order == null && hadAmbiguousDate && !surveyed;
    }

    /** Takes a cell into the sample. */
    void sample(Object cell) {
        if (cell instanceof List<?> items) {
            for (int i = 0; i < items.size() && isSampling(); i++) {
                sample(items.get(i));
            }
            return;
        }
        ValueType type =
                cell instanceof String text ? study(text) : cell instanceof NumberValue ? ValueType.NUMBER : null;
        if (type != null) {
            tally = tally.plus(type);
            tallies.update(name, tally);
        }
        // A column of nothing but truth values or NA has to end its sample too.
        sampled++;
    }

    /** Notes what a cell shows, and returns its type; null if it is blank. */
    private @Nullable ValueType study(String cell) {
        if (cell.isEmpty() || ColumnStyle.isNullWord(cell)) {
            return null;
        }
        Value value = ColumnStyle.UNKNOWN.read(cell, false);
        TextValue.Look look = value instanceof TextValue text ? text.look() : null;
        if (value instanceof InstantValue || look == TextValue.Look.DOUBTFUL_DATE) {
            noteOrder(cell);
            return ValueType.TIME;
        }
        if (look == TextValue.Look.WORDS) {
            return ownFormat != null && ownFormat.read(cell) != null ? ValueType.TIME : ValueType.TEXT;
        }
        Amount amount = noteMark(cell);
        hadEvidentNumber |= value instanceof NumberValue || (amount != null && amount.isEvident());
        if (amount != null) {
            noteUnit(amount);
        }
        return ValueType.NUMBER;
    }

    private void noteUnit(Amount amount) {
        if (amount.hasCurrencyCode() ? unit.isEmpty() || NumberStyle.isSign(unit) : unit.isEmpty()) {
            unit = amount.hasCurrencyCode() || declared == ValueType.NUMBER ? amount.unit() : amount.currencySign();
        }
    }

    private @Nullable Amount noteMark(String cell) {
        Amount amount = Amount.scan(cell);
        DecimalMark shown = amount == null ? null : amount.markShown();
        if (shown != null) {
            marksShown.add(shown);
        }
        return amount;
    }

    /** Returns whether the cell is a date that needs an order and shows none. */
    private boolean noteOrder(String cell) {
        DateScanner date = DateScanner.ifLikelyDate(cell);
        if (date == null || !date.needsOrder() || order != null) {
            return false;
        }
        order = date.orderShown();
        hadAmbiguousDate = true;
        return order == null;
    }

    /** Looks at a cell of a column that awaits its mark or its order. If this cell needs that, it is sought further on. */
    void settle(String cell) {
        if (awaitsMark()) {
            Amount amount = noteMark(cell);
            if (amount != null && amount.isAmbiguous()) {
                seekMark(amount.pointIsUsual() && !table.mayHaveDecimalComma());
            }
        } else if (awaitsOrder() && noteOrder(cell)) {
            survey(Long.MAX_VALUE, other -> !noteOrder(other) && order != null);
            if (order == null) {
                order = DateScanner.orderShownBy(table.cellsInSiblings(schema -> schema.find(name)));
            }
        }
    }

    private void seekMark(boolean pointIsUsual) {
        survey(
                pointIsUsual ? ROWS_TO_TRUST_POINT : Long.MAX_VALUE,
                other -> noteMark(other) != null && !marksShown.isEmpty());
        if (marksShown.isEmpty()) {
            table.cellsInSiblings(schema -> schema.find(name)).forEach(this::noteMark);
        }
        // From here on a decimal comma is refused, since it would put the cells above it in doubt.
        pointAssumed = pointIsUsual && marksShown.isEmpty();
    }

    private void survey(long maxRows, Predicate<String> settles) {
        surveyed = table.isRepeatable();
        long[] rows = {0};
        table.survey(row -> {
            int column = row.schema().find(name);
            return (column >= 0 && row.cell(column) instanceof String cell && settles.test(cell))
                    || ++rows[0] >= maxRows;
        });
    }
}
