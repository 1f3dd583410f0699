package org.chronomatch.text;

import java.util.HexFormat;
import java.util.List;
import java.util.stream.Collectors;

/** Shows users' text safely. */
public final class Texts {
    private static final int MAX_QUOTED = 60;
    private static final int MAX_LISTED = 30;

    private Texts() {}

    /** In quotes, cut short if it is long. */
    public static String quote(String text) {
        return "'" + printable(text.length() > MAX_QUOTED ? text.substring(0, MAX_QUOTED) + "..." : text) + "'";
    }

    /** Names in quotes with commas between, but only the first of very many. */
    public static String list(List<String> names) {
        return names.stream().limit(MAX_LISTED).map(Texts::quote).collect(Collectors.joining(", "))
                + (names.size() > MAX_LISTED ? " and more" : "");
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

    /** A hash code that nobody can make collide without knowing the seed. */
    public static long hash(String text, long seed) {
        long hash = seed;
        for (int i = 0; i < text.length(); i++) {
            hash = extendHash(hash, text.charAt(i));
        }
        return finishHash(hash);
    }

    /** One step of {@link #hash}, for text that is in no string. */
    public static long extendHash(long hash, int character) {
        return Long.rotateLeft(hash ^ character, 29) * 0xBF58476D1CE4E5B9L;
    }

    /** Its last step. */
    public static long finishHash(long hash) {
        return hash ^ hash >>> Integer.SIZE;
    }
}
