package org.chronomatch.io.write;

import static java.util.Objects.requireNonNull;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/** One column of a {@link ParquetOutput}. It is first shown all its cells, and takes the narrowest type that holds them. */
final class ResultColumn {
    private static final int NANOS_PER_MICRO = 1000;

    /** Whole numbers below this are exact as doubles, so that dividing one by a power of ten rounds only once. */
    private static final long EXACT_IN_DOUBLE = 1L << 53;

    private static final String WHOLE_SECOND = "2026-03-01T09:30:00Z";

    private enum Kind {
        /** It has only missing values so far. Written as numbers, they are NaN to a data frame. */
        EMPTY,
        WHOLE,
        FRACTION,
        TRUTH,
        MICROS,
        NANOS,
        TEXT
    }

    private final String name;

    private final boolean hasDates;
    private Kind kind;
    private boolean fitsNanos = true;

    ResultColumn(String name, boolean hasDates) {
        this.name = name;

        this.hasDates = hasDates;
        kind = hasDates ? Kind.MICROS : Kind.EMPTY;
    }

    /** Takes a cell into account. */
    void admit(SpooledCells cell) {
        if (kind == Kind.TEXT || cell.isMissing()) {
            return;
        }
        Kind own = cell.isText() ? kindOfText(cell) : cell.isTruth() ? Kind.TRUTH : kindOfNumber(cell);
        if (own != kind && !(own == Kind.WHOLE && kind == Kind.FRACTION)) {
            kind = kind == Kind.EMPTY ? own : common(EnumSet.of(kind, own));
        }
        kind = kind == Kind.NANOS && !fitsNanos ? Kind.TEXT : kind;
    }

    private static Kind kindOfNumber(SpooledCells cell) {
        long packed = cell.packed();
        if (Decimals.isPacked(packed)) {
            return Decimals.scale(packed) == 0 ? Kind.WHOLE : Kind.FRACTION;
        }
        BigDecimal number = new BigDecimal(cell.text());
        return number.scale() != 0
                ? Kind.FRACTION
                : number.unscaledValue().bitLength() < Long.SIZE ? Kind.WHOLE : Kind.TEXT;
    }

    /** A column of several rules, or of lists, may have other text among its dates. A count of nanoseconds spans only some centuries. */
    private Kind kindOfText(SpooledCells cell) {
        Instant date = hasDates ? dateIn(cell.text()) : null;
        if (date == null) {
            return Kind.TEXT;
        }
        fitsNanos &= Math.abs(date.getEpochSecond()) < TimeUnit.NANOSECONDS.toSeconds(Long.MAX_VALUE);
        return date.getNano() % NANOS_PER_MICRO == 0 ? Kind.MICROS : Kind.NANOS;
    }

    /** Null for what is no date. */
    private static @Nullable Instant dateIn(String text) {
        try {
            if (text.length() != WHOLE_SECOND.length() || !text.endsWith("Z")) {
                return text.length() < WHOLE_SECOND.length() || !Character.isDigit(text.charAt(0))
                        ? null
                        : Instant.parse(text);
            }
            // The usual form is read without a parser, which would take longer than all other cells of a row.
            return LocalDateTime.of(
                            Integer.parseInt(text, 0, 4, 10),
                            twoDigits(text, 5),
                            twoDigits(text, 8),
                            twoDigits(text, 11),
                            twoDigits(text, 14),
                            twoDigits(text, 17))
                    .toInstant(ZoneOffset.UTC);
        } catch (DateTimeException | NumberFormatException noDate) {
            return null;
        }
    }

    private static int twoDigits(String text, int from) {
        return Integer.parseInt(text, from, from + 2, 10);
    }

    private static Kind common(Set<Kind> two) {
        if (two.equals(EnumSet.of(Kind.WHOLE, Kind.FRACTION))) {
            return Kind.FRACTION;
        }
        return two.equals(EnumSet.of(Kind.MICROS, Kind.NANOS)) ? Kind.NANOS : Kind.TEXT;
    }

    Type parquetType() {
        return switch (kind) {
            case WHOLE -> Types.optional(PrimitiveTypeName.INT64).named(name);
            case EMPTY, FRACTION -> Types.optional(PrimitiveTypeName.DOUBLE).named(name);
            case TRUTH -> Types.optional(PrimitiveTypeName.BOOLEAN).named(name);
            case MICROS -> timestamps(LogicalTypeAnnotation.TimeUnit.MICROS);
            case NANOS -> timestamps(LogicalTypeAnnotation.TimeUnit.NANOS);
            case TEXT ->
                Types.optional(PrimitiveTypeName.BINARY)
                        .as(LogicalTypeAnnotation.stringType())
                        .named(name);
        };
    }

    private Type timestamps(LogicalTypeAnnotation.TimeUnit unit) {
        return Types.optional(PrimitiveTypeName.INT64)
                .as(LogicalTypeAnnotation.timestampType(true, unit))
                .named(name);
    }

    /** Writes a cell that it has been shown. Runs on any thread. */
    void write(SpooledCells cell, ParquetPage page) {
        if (cell.isMissing()) {
            page.addMissing();
            return;
        }
        long packed = kind == Kind.WHOLE || kind == Kind.FRACTION ? cell.packed() : Decimals.UNPACKED;
        boolean isShort = Decimals.isPacked(packed) && Math.abs(Decimals.unscaled(packed)) < EXACT_IN_DOUBLE;
        switch (kind) {
            case WHOLE -> page.add(isShort ? Decimals.unscaled(packed) : Long.parseLong(cell.text()));
            case EMPTY, FRACTION -> page.add(isShort ? Decimals.toDouble(packed) : Double.parseDouble(cell.text()));
            case TRUTH -> page.add(cell.isTrue());
            case MICROS, NANOS -> page.add(sinceEpoch(requireNonNull(dateIn(cell.text()))));
            case TEXT -> page.add(cell.text());
        }
    }

    private long sinceEpoch(Instant date) {
        long micros = TimeUnit.SECONDS.toMicros(date.getEpochSecond()) + date.getNano() / NANOS_PER_MICRO;
        return kind == Kind.MICROS ? micros : micros * NANOS_PER_MICRO + date.getNano() % NANOS_PER_MICRO;
    }
}
