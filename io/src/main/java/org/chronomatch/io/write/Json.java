package org.chronomatch.io.write;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.OutputStream;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import org.chronomatch.text.ShortIds;
import org.chronomatch.value.Decimals;
import org.chronomatch.value.NumberValue;
import org.chronomatch.value.Value;
import org.jspecify.annotations.Nullable;

/**
 * Writes JSON into a buffer of bytes, and puts in the commas by itself. Controls and surrogates are escaped too, so that a line
 * is safe on a terminal and always valid UTF-8.
 */
public final class Json {
    /** A number past this scale keeps its exponent, or 1e400 would be written out. */
    private static final int MAX_PLAIN_SCALE = 40;

    /** The longest form of one character, as an escape with four digits. */
    private static final int MAX_CHARACTER_BYTES = 6;

    /** Those of a {@code long} or a packed decimal, with its sign and its point. */
    private static final int MAX_NUMBER_BYTES = 22;

    /** A value that is JSON already. */
    public record Raw(String json) {}

    private static final int MAX_USUAL_TEXTS = 1 << 12;

    private static final byte[] NULL = "null".getBytes(US_ASCII);

    /** Names and the like, as they are written. */
    private final Map<String, byte[]> usualTexts = new HashMap<>();

    private byte[] bytes = new byte[256];
    private int size;
    private final byte[] scratch = new byte[MAX_NUMBER_BYTES];

    /** Text, numbers, truth values, null, and lists and maps of these. */
    public static String of(@Nullable Object value) {
        return new Json().value(value).toString();
    }

    /** Writes any of these, or a {@link Value} as events show it. */
    Json value(@Nullable Object value) {
        if (value == null) {
            return raw(NULL);
        } else if (value instanceof NumberValue number && !number.isQuoted() && Decimals.isPacked(number.packed())) {
            return decimal(number.packed());
        } else if (value instanceof String text) {
            return text(text);
        } else if (value instanceof Value own) {
            return value(own.shown());
        } else if (value instanceof BigDecimal number && isWrittenOut(number)) {
            return raw(number.toPlainString().getBytes(UTF_8));
        } else if (value instanceof Number || value instanceof Boolean) {
            return raw(String.valueOf(value).getBytes(UTF_8));
        } else if (value instanceof Map<?, ?> members) {
            open('{');
            members.forEach((name, member) -> text(name.toString()).put(':').value(member));
            return close('}');
        } else if (value instanceof Collection<?> items) {
            open('[');
            items.forEach(this::value);
            return close(']');
        }
        return value instanceof Raw raw ? raw(raw.json().getBytes(UTF_8)) : text(value.toString());
    }

    static boolean isWrittenOut(BigDecimal number) {
        return Math.abs((long) number.scale()) <= MAX_PLAIN_SCALE;
    }

    /** Starts an object or an array. */
    Json open(char bracket) {
        startValue(1);
        return put(bracket);
    }

    /** Ends an object, an array or a line. */
    Json close(char bracket) {
        return put(bracket);
    }

    private Json put(char ascii) {
        reserve(1);
        bytes[size++] = (byte) ascii;
        return this;
    }

    /** The name of a member, ready to be written. */
    static byte[] nameOf(String name) {
        return new Json().name(name).bytesFrom(0);
    }

    Json name(byte[] name) {
        return raw(name);
    }

    Json name(String name) {
        return usualText(name).put(':');
    }

    /** As {@link #text}, for a string that is likely to be written often. */
    Json usualText(String text) {
        byte[] known = usualTexts.get(text);
        if (known == null) {
            known = new Json().text(text).bytesFrom(0);
            if (usualTexts.size() < MAX_USUAL_TEXTS) {
                usualTexts.put(text, known);
            }
        }
        return raw(known);
    }

    /** Writes a value that is JSON already. */
    Json raw(byte[] json) {
        return raw(json, 0, json.length);
    }

    Json raw(byte[] json, int from, int to) {
        startValue(to - from);
        System.arraycopy(json, from, bytes, size, to - from);
        size += to - from;
        return this;
    }

    /** As {@link #text}, for text that is ASCII. */
    Json ascii(byte[] text, int from, int to) {
        for (int i = from; i < to; i++) {
            if (!isPlain((char) text[i])) {
                return text(new String(text, from, to - from, US_ASCII));
            }
        }
        startValue(to - from + 2);
        bytes[size] = '"';
        System.arraycopy(text, from, bytes, size + 1, to - from);
        size += to - from + 2;
        bytes[size - 1] = '"';
        return this;
    }

    /** Writes as text the id that has a {@linkplain org.chronomatch.graph.Vertex#idCode code}. */
    Json id(long code) {
        int start = code >= 0 ? digitsOf(code, 0) : ShortIds.unpack(code, scratch);
        return ascii(scratch, start, scratch.length);
    }

    Json number(long number) {
        return number == Long.MIN_VALUE ? value(BigDecimal.valueOf(number)) : digits(number, 0);
    }

    private Json decimal(long packed) {
        return digits(Decimals.unscaled(packed), Decimals.scale(packed));
    }

    private Json digits(long unscaled, int scale) {
        return raw(scratch, digitsOf(unscaled, scale), scratch.length);
    }

    /** Puts a number at the end of the scratch space, and returns where it starts. */
    private int digitsOf(long unscaled, int scale) {
        int at = scratch.length;
        long rest = Math.abs(unscaled);
        for (int place = 0; place < scale; place++, rest /= 10) {
            scratch[--at] = (byte) ('0' + rest % 10);
        }
        if (scale > 0) {
            scratch[--at] = '.';
        }
        do {
            long tens = rest / 10;
            scratch[--at] = (byte) ('0' + rest - 10 * tens);
            rest = tens;
        } while (rest > 0);
        if (unscaled < 0) {
            scratch[--at] = '-';
        }
        return at;
    }

    Json text(String text) {
        startValue(text.length() + 2);
        byte[] into = bytes;
        int at = size;
        into[at++] = '"';
        int plain = 0;
        for (char c; plain < text.length() && isPlain(c = text.charAt(plain)); plain++) {
            into[at++] = (byte) c;
        }
        size = at;
        for (int i = plain; i < text.length(); i++) {
            character(text.charAt(i));
        }
        return put('"');
    }

    private static boolean isPlain(char c) {
        return c >= ' ' && c <= '~' && c != '"' && c != '\\';
    }

    private void character(char c) {
        reserve(MAX_CHARACTER_BYTES);
        if (isPlain(c)) {
            bytes[size++] = (byte) c;
            return;
        }
        int shortEscape = "\"\\\b\f\n\r\t".indexOf(c);
        String written;
        if (shortEscape >= 0) {
            written = "\\" + "\"\\bfnrt".charAt(shortEscape);
        } else if (Character.isISOControl(c) || Character.isSurrogate(c) || c == '\u2028' || c == '\u2029') {
            written = "\\u" + HexFormat.of().toHexDigits(c);
        } else {
            written = String.valueOf(c);
        }
        for (byte part : written.getBytes(UTF_8)) {
            bytes[size++] = part;
        }
    }

    /** Makes room for a value, and writes a comma unless it is the first in its place. */
    private void startValue(int length) {
        reserve(length + 1);
        if (size > 0 && bytes[size - 1] != ':' && bytes[size - 1] != '{' && bytes[size - 1] != '[') {
            bytes[size++] = ',';
        }
    }

    private void reserve(int room) {
        if (room > bytes.length - size) {
            bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, Math.addExact(size, room)));
        }
    }

    Json clear() {
        size = 0;
        return this;
    }

    int size() {
        return size;
    }

    /** What has been written since it had a size. */
    byte[] bytesFrom(int start) {
        return Arrays.copyOfRange(bytes, start, size);
    }

    void writeTo(OutputStream out) throws IOException {
        out.write(bytes, 0, size);
    }

    @Override
    public String toString() {
        return new String(bytes, 0, size, UTF_8);
    }
}
