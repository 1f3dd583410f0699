package org.chronomatch.io;

import java.util.HexFormat;

/** Shows users' text safely. */
public final class Texts {
    private static final int MAX_QUOTED = 60;

    private Texts() {}

    /** In quotes, cut short if it is long. */
    public static String quote(String text) {
        return "'" + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
    }

    /** With every character that could steer a terminal, or reorder a line, written as an escape. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder(text.length());
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int type = Character.getType(c);
            if (type == Character.CONTROL
                    || type == Character.FORMAT
                    || type == Character.LINE_SEPARATOR
                    || type == Character.PARAGRAPH_SEPARATOR) {
                safe.append("\\u").append(HexFormat.of().toHexDigits(c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    /** A number with commas between its thousands, and a noun to fit. */
    public static String counted(Number number, String one, String many) {
        StringBuilder digits = new StringBuilder(number.toString());
        for (int i = digits.length() - 3; i > 0; i -= 3) {
            digits.insert(i, ',');
        }
        return digits + " " + (number.toString().equals("1") ? one : many);
    }
}
