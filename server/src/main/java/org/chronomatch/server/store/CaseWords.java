package org.chronomatch.server.store;

import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The index by which cases are searched: SQLite's FTS5, over all runs of three characters in their values. It may return false
 * positives, but never false negatives. Values have blanks around them, so that a whole one is found even if it is short.
 */
final class CaseWords {
    static final String SCHEMA =
            "CREATE VIRTUAL TABLE case_words USING fts5 (words, content = '', contentless_delete = 1, detail = none, tokenize = 'trigram case_sensitive 1')";

    private static final int RUN = 3;

    /** More would cost more to look up than they rule out. */
    private static final int MAX_RUNS = 24;

    private static final int MAX_VERTICES = 100;

    private CaseWords() {}

    static String documentOf(Collection<String> values) {
        return folded(" " + String.join(" ", values) + " ");
    }

    /** The final sigma is the one letter whose lower case depends on its neighbours. */
    private static String folded(String text) {
        return text.toLowerCase(Locale.ROOT).replace('\u03c2', '\u03c3').replace('\0', ' ');
    }

    /** A query for all of some words and any of some whole values; empty if it would rule out nothing. */
    static String queryFor(List<String> words, List<String> anyValue) {
        Stream<String> ofValues = anyValue.isEmpty() || anyValue.size() > MAX_VERTICES || anyValue.contains("")
                ? Stream.of()
                : Stream.of(anyValue.stream()
                        .map(value -> runsOf(" " + value + " ")
                                .limit(MAX_RUNS)
                                .collect(Collectors.joining(" AND ", "(", ")")))
                        .collect(Collectors.joining(" OR ", "(", ")")));
        return Stream.concat(
                        words.stream().flatMap(CaseWords::runsOf).distinct().limit(MAX_RUNS), ofValues)
                .collect(Collectors.joining(" AND "));
    }

    /** The last come first, since ids tend to share their beginnings. */
    private static Stream<String> runsOf(String text) {
        int[] characters = folded(text).codePoints().toArray();
        return IntStream.iterate(characters.length - RUN, start -> start >= 0, start -> start - 1)
                .mapToObj(start -> '"' + new String(characters, start, RUN).replace("\"", "\"\"") + '"');
    }
}
