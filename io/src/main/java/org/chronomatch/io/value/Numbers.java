package org.chronomatch.io.value;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.chronomatch.io.Texts;
import org.jspecify.annotations.Nullable;

/** Reads numbers: plain ones, and those with a decimal comma, separators of thousands or a currency sign. */
public final class Numbers {
    /** A decimal mark that is not known. */
    public static final char UNKNOWN = '?';

    /** A decimal mark that nothing has shown, in a format where a point is usual: 1.234 is a number, 1,234 is not. */
    public static final char LIKELY_POINT = '~';

    /** Bounds the cost of arithmetic on a cell such as 1e999999999. */
    private static final int MAX_DIGITS = 400;

    private static final class Forms {
        static final Pattern AMBIGUOUS = Pattern.compile("[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}");
        static final Pattern WITH_POINT = grouped(',', '.');
        static final Pattern WITH_COMMA = grouped('.', ',');
        static final Pattern DECORATED = Pattern.compile(
                "([-+(]?)\\p{Sc}?[ \\u00a0]?([-+]?[0-9.,' \\u00a0\\u202f\\u2019]*[0-9])[ \\u00a0]?\\p{Sc}?(\\)?)");
        static final Pattern HEX = Pattern.compile("0[xX][0-9a-fA-F]{1,15}");
        static final Set<String> MISSING = Set.of("-", "na", "n/a", "#n/a", "nan", "null", "none", "nil", "\\n", "?");

        private static Pattern grouped(char thousands, char mark) {
            return Pattern.compile(
                    "[-+]?([0-9]+|[1-9][0-9]{0,2}([" + thousands + "' \\u00a0\\u202f\\u2019][0-9]{2,3})*[" + thousands
                            + "' \\u00a0\\u202f\\u2019][0-9]{3})([" + mark + "][0-9]+)?");
        }
    }

    private Numbers() {}

    /**
     * A number as JSON would write it, or null.
     *
     * @param lenient whether to allow a plus sign and leading zeros, which elsewhere mark a code such as 007
     */
    public static @Nullable BigDecimal plain(String text, boolean lenient) {
        int length = text.length();
        int first = length > 0 && (text.charAt(0) == '-' || (lenient && text.charAt(0) == '+')) ? 1 : 0;
        if (length == first || length > MAX_DIGITS) {
            return null;
        }
        long unscaled = 0;
        int point = -1;
        int i = first;
        for (char c; i < length && (((c = text.charAt(i)) >= '0' && c <= '9') || (c == '.' && point < 0)); i++) {
            point = c == '.' ? i : point;
            unscaled = c == '.' ? unscaled : unscaled * 10 + (c - '0');
        }
        int wholeDigits = (point < 0 ? i : point) - first;
        if (i - first == (point < 0 ? 0 : 1)
                || (!lenient
                        && (wholeDigits == 0 || point == i - 1 || (wholeDigits > 1 && text.charAt(first) == '0')))) {
            return null;
        }
        if (i == length && length <= 18) {
            return BigDecimal.valueOf(text.charAt(0) == '-' ? -unscaled : unscaled, point < 0 ? 0 : length - point - 1);
        }
        // Without a point, 80E5 is likelier an id in hexadecimal than eight million.
        if (i < length && (Character.toLowerCase(text.charAt(i)) != 'e' || (!lenient && point < 0))) {
            return null;
        }
        try {
            BigDecimal number = new BigDecimal(text);
            return Math.abs((long) number.scale()) <= MAX_DIGITS ? number : null;
        } catch (NumberFormatException notANumber) {
            return null;
        }
    }

    /** Whether the text is a number that the choice of decimal mark changes a thousandfold, as 1.234 is. */
    public static boolean isAmbiguous(String text) {
        int length = text.length();
        return length >= 5
                && (text.charAt(length - 4) == '.' || text.charAt(length - 4) == ',')
                && Forms.AMBIGUOUS.matcher(text).matches();
    }

    /** The message for an ambiguous number. */
    public static String ambiguity(String what, String text) {
        return what + " " + Texts.quote(text) + " is ambiguous: its '" + text.charAt(text.length() - 4)
                + "' could mark decimals or thousands; say which with --decimal point or --decimal comma";
    }

    /** The decimal mark that a cell shows beyond doubt, or {@link #UNKNOWN}. */
    public static char markIn(String cell) {
        if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
            return UNKNOWN;
        }
        String text = undecorated(cell);
        boolean point = Forms.WITH_POINT.matcher(text).matches();
        boolean comma = Forms.WITH_COMMA.matcher(text).matches();
        char mark = point ? '.' : ',';
        // 192.168.100.200 fits a number with a decimal comma, but does not show one.
        return point == comma || text.indexOf(mark) < 0 ? UNKNOWN : mark;
    }

    /** A cell as the number that it clearly is, in a column with the given mark; else null. */
    public static @Nullable BigDecimal inferred(String text, char mark) {
        if (mark == LIKELY_POINT || text.isEmpty()) {
            return plain(text, false);
        }
        if (isAmbiguous(text)) {
            return mark == UNKNOWN ? null : withMark(text, mark);
        }
        BigDecimal plain = plain(text, false);
        if (plain != null
                || mark == UNKNOWN
                || text.length() > MAX_DIGITS
                || !Character.isDigit(text.charAt(text.length() - 1))) {
            return plain;
        }
        return markIn(text) == mark && text.equals(undecorated(text)) ? withMark(text, mark) : null;
    }

    /** A cell that has to be a number, in any usual form; null if it is none, or is ambiguous under an unknown mark. */
    public static @Nullable BigDecimal demanded(String cell, char mark) {
        BigDecimal plain = isAmbiguous(cell) ? null : plain(cell, true);
        if (plain != null || cell.length() > MAX_DIGITS) {
            return plain;
        }
        if (Forms.HEX.matcher(cell).matches()) {
            return BigDecimal.valueOf(Long.parseLong(cell.substring(2), 16));
        }
        String text = undecorated(cell);
        if (isAmbiguous(text)) {
            return mark == UNKNOWN ? null : withMark(text, mark);
        }
        BigDecimal number = withMark(text, '.');
        return number != null ? number : withMark(text, ',');
    }

    /** A cell without its currency sign, and with a plain minus for a typeset one or an accountant's brackets. */
    public static String undecorated(String cell) {
        Matcher form = Forms.DECORATED.matcher(cell.replace('\u2212', '-'));
        if (cell.length() > MAX_DIGITS
                || !form.matches()
                || form.group(1).equals("(") == form.group(3).isEmpty()) {
            return cell;
        }
        return form.group(1).replace('(', '-') + form.group(2);
    }

    private static @Nullable BigDecimal withMark(String text, char mark) {
        if (text.length() > MAX_DIGITS
                || !(mark == '.' ? Forms.WITH_POINT : Forms.WITH_COMMA)
                        .matcher(text)
                        .matches()) {
            return null;
        }
        StringBuilder plain = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            if (c == mark || c == '-' || Character.isDigit(c)) {
                plain.append(c == mark ? '.' : c);
            }
        }
        return new BigDecimal(plain.toString());
    }

    /** Whether a cell is one of the words that stand for no value in a column of numbers. */
    public static boolean isMissing(String cell) {
        return Forms.MISSING.contains(cell.toLowerCase(Locale.ROOT));
    }
}
