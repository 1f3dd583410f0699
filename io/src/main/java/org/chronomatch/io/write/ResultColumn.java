package org.chronomatch.io.write;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.time.Instant;
import java.util.EnumSet;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;

/** One column of a {@link ParquetOutput}. It is first shown all its cells, and takes the narrowest type that holds them. */
final class ResultColumn {
    private static final int NANOS_PER_MICRO = 1000;

    /** The length of a date in ISO 8601 with six places for the fraction of a second. */
    private static final int LENGTH_WITH_MICROS = "2026-03-01T09:30:00.000000Z".length();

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
    private final int index;
    private final boolean hasDates;
    private Kind kind;
    private boolean fitsNanos = true;

    ResultColumn(String name, int index, boolean hasDates) {
        this.name = name;
        this.index = index;
        this.hasDates = hasDates;
        kind = hasDates ? Kind.MICROS : Kind.EMPTY;
    }

    /** Takes the cell that a parser is at into account. */
    void admit(JsonParser cell) throws IOException {
        if (kind == Kind.TEXT || cell.currentToken() == JsonToken.VALUE_NULL) {
            return;
        }
        Kind own = switch (cell.currentToken()) {
            case VALUE_NUMBER_INT -> cell.getNumberType() == JsonParser.NumberType.BIG_INTEGER ? Kind.TEXT : Kind.WHOLE;
            case VALUE_NUMBER_FLOAT -> Kind.FRACTION;
            case VALUE_TRUE, VALUE_FALSE -> Kind.TRUTH;
            default -> hasDates ? kindOfDate(cell.getText()) : Kind.TEXT;
        };
        if (own != kind) {
            kind = kind == Kind.EMPTY ? own : common(EnumSet.of(kind, own));
        }
        kind = kind == Kind.NANOS && !fitsNanos ? Kind.TEXT : kind;
    }

    /** A column of several rules, or of lists, may have other text among its dates. A count of nanoseconds spans only some centuries. */
    private Kind kindOfDate(String text) {
        if (text.length() < 2
                || !Character.isDigit(text.charAt(0))
                || !text.endsWith("Z")
                || text.indexOf('T') != "2026-03-01".length()) {
            return Kind.TEXT;
        }
        fitsNanos &= text.compareTo("1678") > 0 && text.compareTo("2262") < 0;
        return text.length() > LENGTH_WITH_MICROS ? Kind.NANOS : Kind.MICROS;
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

    /** Writes the cell that a parser is at. */
    void write(JsonParser cell, RecordConsumer record) throws IOException {
        if (cell.currentToken() == JsonToken.VALUE_NULL) {
            return;
        }
        record.startField(name, index);
        switch (kind) {
            case WHOLE -> record.addLong(cell.getLongValue());
            case EMPTY, FRACTION -> record.addDouble(cell.getDoubleValue());
            case TRUTH -> record.addBoolean(cell.getBooleanValue());
            case MICROS, NANOS -> record.addLong(sinceEpoch(Instant.parse(cell.getText())));
            case TEXT -> record.addBinary(Binary.fromString(cell.getText()));
        }
        record.endField(name, index);
    }

    private long sinceEpoch(Instant date) {
        long micros = TimeUnit.SECONDS.toMicros(date.getEpochSecond()) + date.getNano() / NANOS_PER_MICRO;
        return kind == Kind.MICROS ? micros : micros * NANOS_PER_MICRO + date.getNano() % NANOS_PER_MICRO;
    }
}
