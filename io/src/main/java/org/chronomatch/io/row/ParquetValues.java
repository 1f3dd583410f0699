package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.DOUBLE;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.FLOAT;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT32;
import static org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName.INT64;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.format.DateTimeFormatter;
import java.util.HexFormat;
import java.util.Set;
import java.util.UUID;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.UUIDLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Numerals;
import org.jspecify.annotations.Nullable;

/** Gives Parquet's values the meaning of their logical types. Dates become ISO 8601 text, as in any other format. */
final class ParquetValues {
    private static final long JULIAN_DAY_OF_1970 = 2_440_588;

    private final CharsetDecoder utf8 = UTF_8.newDecoder();

    @Nullable
    Object read(ColumnReader reader) {
        Object value = readPlain(reader);
        return value instanceof BigDecimal number ? NumberValue.of(number) : value;
    }

    /** Whether the usual values of a type are numbers. */
    static boolean areNumbers(PrimitiveType type) {
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        return meaning instanceof DecimalLogicalTypeAnnotation
                || ((meaning == null || meaning instanceof IntLogicalTypeAnnotation)
                        && Set.of(INT32, INT64, FLOAT, DOUBLE).contains(type.getPrimitiveTypeName()));
    }

    private @Nullable Object readPlain(ColumnReader reader) {
        PrimitiveType type = reader.getDescriptor().getPrimitiveType();
        LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
        boolean unsigned = meaning instanceof IntLogicalTypeAnnotation whole && !whole.isSigned();
        return switch (type.getPrimitiveTypeName()) {
            case BOOLEAN -> reader.getBoolean();
            case INT32 ->
                ofWhole(unsigned ? Integer.toUnsignedLong(reader.getInteger()) : reader.getInteger(), meaning);
            case INT64 ->
                unsigned ? new BigDecimal(Long.toUnsignedString(reader.getLong())) : ofWhole(reader.getLong(), meaning);
            case FLOAT -> ofFloating(Float.toString(reader.getFloat()));
            case DOUBLE -> ofFloating(Double.toString(reader.getDouble()));
            case INT96 -> ofLegacyTimestamp(reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BINARY, FIXED_LEN_BYTE_ARRAY -> ofBytes(reader.getBinary().getBytes(), meaning);
        };
    }

    /** NaN is no value. Infinity is text, so that a rule which calculates with it says so. */
    private static @Nullable Object ofFloating(String number) {
        return number.endsWith("Infinity") ? number : Numerals.decimal(number);
    }

    private static long perSecond(LogicalTypeAnnotation.TimeUnit unit) {
        return switch (unit) {
            case MILLIS -> 1_000;
            case MICROS -> 1_000_000;
            case NANOS -> 1_000_000_000;
        };
    }

    private static Object ofWhole(long value, @Nullable LogicalTypeAnnotation meaning) {
        // The ends of the range are how DuckDB and PostgreSQL write a date that never comes.
        if (meaning instanceof DateLogicalTypeAnnotation) {
            return Math.abs(value) == Integer.MAX_VALUE
                    ? infinity(value)
                    : LocalDate.ofEpochDay(value).toString();
        }
        if (meaning instanceof LogicalTypeAnnotation.TimeLogicalTypeAnnotation time) {
            LocalTime ofDay = LocalTime.MIDNIGHT.plusNanos(value * (1_000_000_000 / perSecond(time.getUnit())));
            return DateTimeFormatter.ISO_LOCAL_TIME.format(ofDay);
        }
        if (meaning instanceof TimestampLogicalTypeAnnotation timestamp) {
            if (Math.abs(value) == Long.MAX_VALUE) {
                return infinity(value);
            }
            long perSecond = perSecond(timestamp.getUnit());
            Instant instant = Instant.ofEpochSecond(value / perSecond, value % perSecond * (1_000_000_000 / perSecond));
            return timestamp.isAdjustedToUTC()
                    ? instant.toString()
                    : instant.toString().replace("Z", "");
        }
        return BigDecimal.valueOf(
                value, meaning instanceof DecimalLogicalTypeAnnotation decimal ? decimal.getScale() : 0);
    }

    private static String infinity(long sign) {
        return sign > 0 ? "Infinity" : "-Infinity";
    }

    /** Spark's and Impala's timestamps: nanoseconds of the day, and then the Julian day. */
    private static String ofLegacyTimestamp(ByteBuffer bytes) {
        long nanos = bytes.getLong();
        return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos)
                .toString();
    }

    private @Nullable Object ofBytes(byte[] bytes, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return new BigDecimal(new BigInteger(bytes), decimal.getScale());
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (meaning instanceof UUIDLogicalTypeAnnotation) {
            return new UUID(buffer.getLong(), buffer.getLong()).toString();
        }
        if (meaning instanceof LogicalTypeAnnotation.Float16LogicalTypeAnnotation) {
            return ofHalf(buffer.order(ByteOrder.LITTLE_ENDIAN).getShort());
        }
        if (meaning instanceof LogicalTypeAnnotation.IntervalLogicalTypeAnnotation) {
            return ofInterval(buffer.order(ByteOrder.LITTLE_ENDIAN));
        }
        try {
            // Older writers do not mark their strings, so bytes are text if they read as such.
            String text = utf8.decode(buffer).toString();
            boolean binary = meaning == null
                    && text.chars().anyMatch(c -> Character.isISOControl(c) && c != '\t' && c != '\n' && c != '\r');
            return binary ? HexFormat.of().formatHex(bytes) : text;
        } catch (CharacterCodingException notText) {
            return HexFormat.of().formatHex(bytes);
        }
    }

    /** A float of 16 bits: a sign, five of exponent and ten of fraction. */
    static @Nullable Object ofHalf(short bits) {
        int exponent = (bits >> 10) & 0x1F;
        int fraction = bits & 0x3FF;
        if (exponent == 0x1F) {
            return fraction == 0 ? infinity(bits) : null;
        }
        float size = exponent == 0
                ? Math.scalb((float) fraction, -24)
                : Math.scalb((float) (0x400 + fraction), exponent - 25);
        return ofFloating(Float.toString(bits < 0 ? -size : size));
    }

    /** Months, days and milliseconds, as seconds. A month has no fixed length, so with any it is text in ISO 8601. */
    private static Object ofInterval(ByteBuffer parts) {
        long months = Integer.toUnsignedLong(parts.getInt());
        long days = Integer.toUnsignedLong(parts.getInt());
        BigDecimal seconds =
                BigDecimal.valueOf(Integer.toUnsignedLong(parts.getInt()), 3).stripTrailingZeros();
        return months == 0
                ? seconds.add(BigDecimal.valueOf(days * 86_400))
                : "P" + months + "M" + days + "DT" + seconds.toPlainString() + "S";
    }
}
