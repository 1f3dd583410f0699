package org.chronomatch.language;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * A string in a rule. A backslash starts an escape, so 'C:\temp' has a tab in it; yet its writer meant a folder. Such a
 * string has several readings, and a test for it holds if it holds for any. {@code @'C:\temp'} has no escapes.
 *
 * @param escaped what it is with its escapes undone
 * @param alternatives what else may have been meant, with backslashes kept; mostly nothing
 */
record StringLiteral(String escaped, List<String> alternatives) {
    private static final String ESCAPES = "\\'\"nt";
    private static final String ESCAPED = "\\'\"\n\t";

    /** Reads a token, quotes included. */
    static StringLiteral of(String token) {
        if (token.startsWith("@")) {
            String quote = token.substring(1, 2);
            return new StringLiteral(token.substring(2, token.length() - 1).replace(quote + quote, quote), List.of());
        }
        char quote = token.charAt(0);
        StringBuilder escaped = new StringBuilder();
        StringBuilder verbatim = new StringBuilder();
        boolean looksVerbatim = false;
        for (int i = 1; i < token.length() - 1; i++) {
            char c = token.charAt(i);
            char next = token.charAt(i + 1);
            int escape = c == '\\' ? ESCAPES.indexOf(next) : -1;
            if (escape < 0) {
                // An unknown escape keeps its backslash, so that a regular expression can be written as it is.
                escaped.append(c);
                verbatim.append(c);
                looksVerbatim |= c == '\\';
                i += c == quote ? 1 : 0;
            } else {
                escaped.append(ESCAPED.charAt(escape));
                verbatim.append(next == '\'' || next == '"' ? "" : "\\").append(next);
                looksVerbatim |= Character.isLetter(next) && Character.isLetterOrDigit(token.charAt(i + 2));
                i++;
            }
        }
        if (!looksVerbatim) {
            return new StringLiteral(escaped.toString(), List.of());
        }
        // The writer may have doubled some backslashes and not others.
        List<String> alternatives = Stream.of(
                        verbatim.toString(), verbatim.toString().replace("\\\\", "\\"))
                .filter(reading -> !reading.contentEquals(escaped))
                .distinct()
                .toList();
        return new StringLiteral(escaped.toString(), alternatives);
    }

    List<String> readings() {
        return Stream.concat(Stream.of(escaped), alternatives.stream()).toList();
    }

    /** Whether, as a regular expression, it has a tab or a line break where a Windows folder was meant. */
    boolean hasFolderTakenForEscape() {
        return Pattern.compile("\\b[A-Za-z]:([\t\n]|\\\\[tn])[a-z]")
                .matcher(escaped)
                .find();
    }
}
