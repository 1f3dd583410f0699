package org.chronomatch.language;

import org.chronomatch.pattern.PatternException;

/** The text of a pattern, which can point at a place in itself. */
record PatternText(String text) {
    private static final int CONTEXT = 60;

    /** An error at a line and a column, both from 1. */
    PatternException error(int line, int column, String problem) {
        String content = text.lines().skip(line - 1L).findFirst().orElse("");
        int at = Math.min(column - 1, content.codePointCount(0, content.length()));
        int from = Math.max(0, at - CONTEXT);
        StringBuilder shown = new StringBuilder();
        content.codePoints()
                .skip(from)
                .limit(2L * CONTEXT)
                .forEach(c -> shown.appendCodePoint(Character.isISOControl(c) ? ' ' : c));
        return new PatternException(
                "line " + line + ", column " + column + ": " + problem + "\n    " + shown + "\n    "
                        + " ".repeat(at - from) + "^",
                line,
                column);
    }

    /** In quotes, and cut short if it is long. */
    static String quote(String word) {
        return "'" + (word.length() > CONTEXT ? word.substring(0, CONTEXT) + "..." : word) + "'";
    }
}
