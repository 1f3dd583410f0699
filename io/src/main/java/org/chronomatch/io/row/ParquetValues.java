package org.chronomatch.io.row;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.CharsetDecoder;
import java.time.Instant;
import java.time.LocalDate;
import java.util.HexFormat;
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
            case FLOAT -> Numerals.decimal(Float.toString(reader.getFloat()));
            case DOUBLE -> Numerals.decimal(Double.toString(reader.getDouble()));
            case INT96 -> ofLegacyTimestamp(reader.getBinary().toByteBuffer().order(ByteOrder.LITTLE_ENDIAN));
            case BINARY, FIXED_LEN_BYTE_ARRAY -> ofBytes(reader.getBinary().getBytes(), meaning);
        };
    }

    private static Object ofWhole(long value, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof DateLogicalTypeAnnotation) {
            return LocalDate.ofEpochDay(value).toString();
        }
        if (meaning instanceof TimestampLogicalTypeAnnotation timestamp) {
            long perSecond = switch (timestamp.getUnit()) {
                case MILLIS -> 1_000;
                case MICROS -> 1_000_000;
                case NANOS -> 1_000_000_000;
            };
            Instant instant = Instant.ofEpochSecond(value / perSecond, value % perSecond * (1_000_000_000 / perSecond));
            return timestamp.isAdjustedToUTC()
                    ? instant.toString()
                    : instant.toString().replace("Z", "");
        }
        return BigDecimal.valueOf(
                value, meaning instanceof DecimalLogicalTypeAnnotation decimal ? decimal.getScale() : 0);
    }

    /** Spark's and Impala's timestamps: nanoseconds of the day, and then the Julian day. */
    private static String ofLegacyTimestamp(ByteBuffer bytes) {
        long nanos = bytes.getLong();
        return Instant.ofEpochSecond((bytes.getInt() - JULIAN_DAY_OF_1970) * 86_400, nanos)
                .toString();
    }

    private Object ofBytes(byte[] bytes, @Nullable LogicalTypeAnnotation meaning) {
        if (meaning instanceof DecimalLogicalTypeAnnotation decimal) {
            return new BigDecimal(new BigInteger(bytes), decimal.getScale());
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        if (meaning instanceof UUIDLogicalTypeAnnotation) {
            return new UUID(buffer.getLong(), buffer.getLong()).toString();
        }
        try {
            return utf8.decode(buffer).toString();
        } catch (CharacterCodingException notText) {
            return HexFormat.of().formatHex(bytes);
        }
    }
}
