package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.chronomatch.value.Decimals;
import org.jspecify.annotations.Nullable;

/**
 * Lines of JSON that differ from one that has been parsed only in their values, as most programs write them. Each value is a plain
 * number where that line has a number, and else a string that is not empty and has no escape. All else is compared byte for byte.
 */
public final class TemplateLines extends PlainLines {
    /** What comes before each value, and at last what ends the line. The quotes of a string are part of these. */
    private final byte[][] pieces;

    private final boolean[] isNumber;

    private TemplateLines(Lines lines, byte[][] pieces, boolean[] isNumber) {
        super(lines, isNumber.length);
        this.pieces = pieces;
        this.isNumber = isNumber;
    }

    /** For the lines that are like a valid JSON object of so many values; null if it has an escape, a list, a truth value or a null. */
    public static @Nullable TemplateLines like(String record, int values, Lines lines) {
        List<byte[]> pieces = new ArrayList<>();
        boolean[] isNumber = new boolean[values];
        int endOfValue = 0;
        boolean expectsValue = false;
        for (int at = 0; at < record.length(); at++) {
            char first = record.charAt(at);
            boolean isString = first == '"';
            int end = isString ? record.indexOf('"', at + 1) : endOfNumber(record, at);
            if (end < 0 || (expectsValue && pieces.size() == values) || (end == at && "{}:, \t".indexOf(first) < 0)) {
                return null;
            } else if (expectsValue && end > at) {
                isNumber[pieces.size()] = !isString;
                pieces.add(record.substring(endOfValue, isString ? at + 1 : at).getBytes(UTF_8));
                endOfValue = end;
            }
            expectsValue = first == ':' || (expectsValue && first <= ' ');
            at = isString ? end : Math.max(at, end - 1);
        }
        pieces.add(record.substring(endOfValue).getBytes(UTF_8));
        return record.indexOf('\\') >= 0 || values == 0 || pieces.size() != values + 1
                ? null
                : new TemplateLines(lines, pieces.toArray(new byte[0][]), isNumber);
    }

    private static int endOfNumber(String record, int from) {
        int end = from;
        while (end < record.length() && isInNumber(record.charAt(end))) {
            end++;
        }
        return end;
    }

    private static boolean isInNumber(int character) {
        return character >= '-' && character <= '9';
    }

    @Override
    boolean[] numberColumns() {
        return isNumber;
    }

    @Override
    int cutLine(byte[] bytes, int from, int firstCell) {
        int at = from;
        for (int cell = 0; cell < width; cell++) {
            int start = at + pieces[cell].length;
            if (!has(pieces[cell], bytes, at)) {
                return NOT_PLAIN;
            }
            leaveOut(bytes, cell == 0 ? at : at + 1, start);
            at = isNumber[cell] ? endOfNumber(bytes, start) : endOfString(bytes, start);
            if (at == start || (isNumber[cell] && !Decimals.isPacked(Decimals.parse(bytes, start, at)))) {
                return NOT_PLAIN;
            }
            endCell(firstCell + cell, at);
        }
        int end = at + pieces[width].length;
        if (!has(pieces[width], bytes, at)) {
            return NOT_PLAIN;
        }
        int lineFeed = bytes[end] == '\r' ? end + 1 : end;
        leaveOut(bytes, at + 1, lineFeed + 1);
        return bytes[lineFeed] == '\n' ? lineFeed + 1 : NOT_PLAIN;
    }

    /** A piece has no line feed, so one that is there lies within the line. */
    private static boolean has(byte[] piece, byte[] bytes, int at) {
        return Arrays.equals(piece, 0, piece.length, bytes, at, Math.min(bytes.length, at + piece.length));
    }

    private static int endOfNumber(byte[] bytes, int from) {
        int end = from;
        while (isInNumber(bytes[end])) {
            end++;
        }
        return end;
    }

    /** It stops at an escape or a control too, where the next piece then does not fit. */
    private static int endOfString(byte[] bytes, int from) {
        int end = from;
        while (bytes[end] != '"' && bytes[end] != '\\' && (bytes[end] & 0xFF) >= ' ') {
            end++;
        }
        return end;
    }
}
