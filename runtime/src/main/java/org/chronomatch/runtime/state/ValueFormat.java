package org.chronomatch.runtime.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.chronomatch.value.ColumnStyle;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.InstantValue;
import org.chronomatch.value.ListValue;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.TextValue;
import org.chronomatch.value.TruthValue;
import org.chronomatch.value.Value;

/**
 * The stored form of a value, and of what it is made of. It keeps all that its column said of it, so that a rule makes
 * the same of an edge before and after a restart. Users have data in this form, so a tag is never changed or taken away.
 *
 * <pre>
 * value  = 'N' text                         a number that was written plainly
 *        | 'T' | 'F' | 'L' size value*
 *        | 'S' text                         text of which nothing more is known; version 1 has no other
 *        | 'W' flags text text              a number, and how it was written
 *        | 'X' flags look text [text]       text, what it looks like, and perhaps the number that it reads as
 *        | 'I' flags text second:int64 nano:int32 [offset:int32]
 * flags  = one byte: 1 stray, 2 quoted, 4 the part in brackets follows
 * look   = one letter
 * text   = size UTF-8 bytes
 * size   = one byte below 255, or 255 and an int32
 * </pre>
 */
public final class ValueFormat {
    private static final int LONG_SIZE = 0xFF;
    private static final int STRAY = 1;
    private static final int QUOTED = 2;
    private static final int HAS_OPTIONAL = 4;

    private ValueFormat() {}

    static void write(Value value, DataOutput out) throws IOException {
        if (value instanceof NumberValue number) {
            write(number, out);
        } else if (value instanceof TextValue text) {
            write(text, out);
        } else if (value instanceof InstantValue instant) {
            write(instant, out);
        } else if (value instanceof ListValue list) {
            out.writeByte('L');
            writeSize(list.items().size(), out);
            for (Value item : list.items()) {
                write(item, out);
            }
        } else {
            out.writeByte(value == TruthValue.TRUE ? 'T' : 'F');
        }
    }

    private static void write(NumberValue number, DataOutput out) throws IOException {
        boolean plain = number.isWrittenPlainly() && !number.isQuoted() && !number.isStray();
        out.writeByte(plain ? 'N' : 'W');
        if (!plain) {
            out.writeByte(flags(number, false) | (number.isQuoted() ? QUOTED : 0));
        }
        writeText(number.decimal().toString(), out);
        if (!plain) {
            writeText(number.text(), out);
        }
    }

    private static void write(TextValue text, DataOutput out) throws IOException {
        NumberValue number = text.asNumber();
        out.writeByte('X');
        out.writeByte(flags(text, number != null));
        out.writeByte(letterOf(text.look()));
        writeText(text.text(), out);
        if (number != null) {
            writeText(number.decimal().toString(), out);
        }
    }

    private static void write(InstantValue instant, DataOutput out) throws IOException {
        ZoneOffset offset = instant.assumedOffset();
        out.writeByte('I');
        out.writeByte(flags(instant, offset != null));
        writeText(instant.text(), out);
        Instant moment = instant.instant();
        out.writeLong(moment.getEpochSecond());
        out.writeInt(moment.getNano());
        if (offset != null) {
            out.writeInt(offset.getTotalSeconds());
        }
    }

    private static int flags(Value value, boolean hasOptional) {
        return (value.isStray() ? STRAY : 0) | (hasOptional ? HAS_OPTIONAL : 0);
    }

    private static char letterOf(TextValue.Look look) {
        return switch (look) {
            case WORDS -> 'w';
            case FIXED -> 'f';
            case NULL_WORD -> '0';
            case NUMERAL -> 'n';
            case QUANTITY -> 'q';
            case DOUBTFUL_NUMBER -> 'm';
            case DOUBTFUL_DATE -> 'd';
        };
    }

    private static TextValue.Look lookOf(int letter) throws IOException {
        for (TextValue.Look look : TextValue.Look.values()) {
            if (letterOf(look) == letter) {
                return look;
            }
        }
        throw new IOException("a stored text has the unknown look " + letter);
    }

    static Value read(DataInput in) throws IOException {
        int tag = in.readByte();
        return switch (tag) {
            case 'N' -> readNumber(in);
            case 'T', 'F' -> TruthValue.of(tag == 'T');
            case 'L' -> readList(in);
            case 'S' -> ColumnStyle.readAlone(readText(in));
            case 'W' -> readWrittenNumber(in.readByte(), in);
            case 'X' -> readLookingText(in.readByte(), in);
            case 'I' -> readInstant(in.readByte(), in);
            default -> throw new IOException("a stored value has the unknown type " + tag);
        };
    }

    private static NumberValue readNumber(DataInput in) throws IOException {
        String text = readText(in);
        long packed = Decimals.parse(text);
        return Decimals.isPacked(packed) ? NumberValue.ofPacked(packed) : NumberValue.of(new BigDecimal(text));
    }

    private static Value readList(DataInput in) throws IOException {
        List<Value> items = new ArrayList<>();
        for (int left = readSize(in); left > 0; left--) {
            items.add(read(in));
        }
        return new ListValue(items);
    }

    private static Value readWrittenNumber(int flags, DataInput in) throws IOException {
        return readNumber(in).writtenAs(readText(in), (flags & QUOTED) != 0, (flags & STRAY) != 0);
    }

    private static Value readLookingText(int flags, DataInput in) throws IOException {
        TextValue.Look look = lookOf(in.readByte());
        String text = readText(in);
        return new TextValue(text, look, (flags & HAS_OPTIONAL) != 0 ? readNumber(in) : null, (flags & STRAY) != 0);
    }

    private static Value readInstant(int flags, DataInput in) throws IOException {
        String text = readText(in);
        Instant instant = Instant.ofEpochSecond(in.readLong(), in.readInt());
        ZoneOffset offset = (flags & HAS_OPTIONAL) != 0 ? ZoneOffset.ofTotalSeconds(in.readInt()) : null;
        return new InstantValue(text, instant, offset, (flags & STRAY) != 0);
    }

    public static void writeTexts(List<String> texts, DataOutput out) throws IOException {
        writeSize(texts.size(), out);
        for (String text : texts) {
            writeText(text, out);
        }
    }

    public static List<String> readTexts(DataInput in) throws IOException {
        String[] texts = new String[readSize(in)];
        for (int i = 0; i < texts.length; i++) {
            texts[i] = readText(in);
        }
        return List.of(texts);
    }

    static void writeText(String text, DataOutput out) throws IOException {
        byte[] bytes = text.getBytes(UTF_8);
        writeSize(bytes.length, out);
        out.write(bytes);
    }

    static String readText(DataInput in) throws IOException {
        byte[] bytes = new byte[readSize(in)];
        in.readFully(bytes);
        return new String(bytes, UTF_8);
    }

    static void writeSize(int size, DataOutput out) throws IOException {
        out.writeByte(Math.min(size, LONG_SIZE));
        if (size >= LONG_SIZE) {
            out.writeInt(size);
        }
    }

    static int readSize(DataInput in) throws IOException {
        int size = in.readUnsignedByte();
        return size < LONG_SIZE ? size : in.readInt();
    }

    /** Copies a value as it is stored, without making it. */
    static void copy(DataInput in, ByteSink out) throws IOException {
        int tag = copyByte(in, out);
        switch (tag) {
            case 'T', 'F' -> {}
            case 'N', 'S' -> copyText(in, out);
            case 'L' -> {
                for (int left = copySize(in, out); left > 0; left--) {
                    copy(in, out);
                }
            }
            case 'W', 'X', 'I' -> copyFlagged(tag, (copyByte(in, out) & HAS_OPTIONAL) != 0, in, out);
            default -> throw new IOException("a stored value has the unknown type " + tag);
        }
    }

    private static void copyFlagged(int tag, boolean hasOptional, DataInput in, ByteSink out) throws IOException {
        if (tag == 'X') {
            copyByte(in, out);
        }
        copyText(in, out);
        if (tag == 'I') {
            out.copy(in, Long.BYTES + Integer.BYTES + (hasOptional ? Integer.BYTES : 0));
        } else if (tag == 'W' || hasOptional) {
            copyText(in, out);
        }
    }

    private static int copyByte(DataInput in, ByteSink out) throws IOException {
        int value = in.readUnsignedByte();
        out.write(value);
        return value;
    }

    static void copyText(DataInput in, ByteSink out) throws IOException {
        out.copy(in, copySize(in, out));
    }

    static int copySize(DataInput in, ByteSink out) throws IOException {
        int size = copyByte(in, out);
        if (size == LONG_SIZE) {
            size = in.readInt();
            new DataOutputStream(out).writeInt(size);
        }
        return size;
    }
}
