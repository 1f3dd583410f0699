package org.chronomatch.value;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/** Reads numbers that are written as programs write them. {@link Amount} reads those that are written for people. */
public final class Numerals {
    /** Bounds the cost of arithmetic on a cell such as 1e999999999. */
    static final int MAX_DIGITS = 400;

    private static final int MAX_HEX_DIGITS = 64;

    private Numerals() {}

    /** Text that plainly is a number: no plus sign or leading zero, which mark a code, and an exponent only after a point. */
    public static @Nullable NumberValue plain(String text) {
        long packed = Decimals.parse(text);
        if (Decimals.isPacked(packed)) {
            return NumberValue.ofPacked(packed);
        }
        int first = text.startsWith("-") ? 1 : 0;
        int wholeEnd = endOfDigits(text, first);
        if (wholeEnd == first || (wholeEnd > first + 1 && text.charAt(first) == '0')) {
            return null;
        }
        boolean hasFraction = text.startsWith(".", wholeEnd) && endOfDigits(text, wholeEnd + 1) > wholeEnd + 1;
        return wholeEnd == text.length() || hasFraction ? lenient(text) : null;
    }

    /** Any decimal number, with or without a sign, leading zeros or an exponent. */
    public static @Nullable NumberValue lenient(String text) {
        long packed = Decimals.parse(text);
        if (Decimals.isPacked(packed)) {
            return NumberValue.ofPacked(packed);
        }
        if (text.length() > MAX_DIGITS || !hasFormOfDecimal(text)) {
            return null;
        }
        NumberValue number = NumberValue.of(new BigDecimal(text));
        return number.isBounded() ? number : null;
    }

    /** As {@link #lenient}, for callers that want a BigDecimal. */
    public static @Nullable BigDecimal decimal(String text) {
        NumberValue number = lenient(text);
        return number == null ? null : number.decimal();
    }

    /** Rules out most words by their first character. */
    static boolean mayBeOne(String text) {
        return !text.isEmpty() && text.charAt(0) <= '9';
    }

    static @Nullable NumberValue lenientOrHexadecimal(String text) {
        NumberValue number = hexadecimal(text);
        return number != null ? number : lenient(text);
    }

    /** A number such as 0x1bc1. */
    static @Nullable NumberValue hexadecimal(String text) {
        if (text.length() < 3 || text.length() > 2 + MAX_HEX_DIGITS || !text.regionMatches(true, 0, "0x", 0, 2)) {
            return null;
        }
        for (int i = 2; i < text.length(); i++) {
            if (!HexFormat.isHexDigit(text.charAt(i))) {
                return null;
            }
        }
        return NumberValue.of(new BigDecimal(new BigInteger(text.substring(2), 16)));
    }

    private static boolean hasFormOfDecimal(String text) {
        int first = afterSign(text, 0);
        int wholeEnd = endOfDigits(text, first);
        boolean hasPoint = text.startsWith(".", wholeEnd);
        int end = hasPoint ? endOfDigits(text, wholeEnd + 1) : wholeEnd;
        if (end - first == (hasPoint ? 1 : 0)) {
            return false;
        }
        if (end == text.length()) {
            return true;
        }
        int exponent = afterSign(text, end + 1);
        int exponentDigits = text.length() - exponent;
        return Character.toLowerCase(text.charAt(end)) == 'e'
                && exponentDigits >= 1
                && exponentDigits <= 4
                && endOfDigits(text, exponent) == text.length();
    }

    private static int afterSign(String text, int at) {
        return text.startsWith("-", at) || text.startsWith("+", at) ? at + 1 : at;
    }

    private static int endOfDigits(String text, int from) {
        int end = from;
        while (end < text.length() && isDigit(text.charAt(end))) {
            end++;
        }
        return end;
    }

    static boolean isDigit(char c) {
        return c >= '0' && c <= '9';
    }
}
