package org.chronomatch.server.store;

import java.util.ArrayList;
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
    static final String CREATE_INDEX =
            "CREATE VIRTUAL TABLE case_words USING fts5 (words, content = '', contentless_delete = 1, detail = none, tokenize = 'trigram case_sensitive 1')";

    static final String CREATE_VOCABULARY = "CREATE VIRTUAL TABLE case_runs USING fts5vocab (case_words, instance)";

    private static final int RUN = 3;

    /** More would cost more to look up than they rule out. */
    private static final int MAX_RUNS = 24;

    private static final int MAX_VERTICES = 100;

    /** A short word that starts more runs than this is so common that a scan soon finds it. */
    private static final int MAX_ALTERNATIVES = 100;

    private CaseWords() {}

    static String documentOf(Collection<String> values) {
        return folded(" " + String.join(" ", values) + " ".repeat(RUN - 1));
    }

    /** The final sigma is the one letter whose lower case depends on its neighbours. */
    private static String folded(String text) {
        return text.toLowerCase(Locale.ROOT).replace('\u03c2', '\u03c3').replace('\0', ' ');
    }

    /** A query for all of some words and any of some whole values; empty if it would rule out nothing. */
    static String queryFor(List<String> words, List<String> anyValue, Sql sql) {
        Stream<String> ofValues = anyValue.isEmpty() || anyValue.size() > MAX_VERTICES || anyValue.contains("")
                ? Stream.of()
                : Stream.of(anyValue.stream()
                        .map(value -> runsOf(" " + value + " ")
                                .limit(MAX_RUNS)
                                .collect(Collectors.joining(" AND ", "(", ")")))
                        .collect(Collectors.joining(" OR ", "(", ")")));
        return Stream.concat(
                        words.stream()
                                .flatMap(word -> word.codePointCount(0, word.length()) < RUN
                                        ? runsStartingWith(folded(word), sql)
                                        : runsOf(word))
                                .distinct()
                                .limit(MAX_RUNS),
                        ofValues)
                .collect(Collectors.joining(" AND "));
    }

    /** The last come first, since ids tend to share their beginnings. */
    private static Stream<String> runsOf(String text) {
        int[] characters = folded(text).codePoints().toArray();
        return IntStream.iterate(characters.length - RUN, start -> start >= 0, start -> start - 1)
                .mapToObj(start -> quoted(new String(characters, start, RUN)));
    }

    /** A query for any of the runs in the index that start with a short word; none if there are very many. */
    private static Stream<String> runsStartingWith(String word, Sql sql) {
        List<String> runs = new ArrayList<>(List.of(word + " ".repeat(RUN - word.codePointCount(0, word.length()))));
        for (String from = word; runs.size() <= MAX_ALTERNATIVES; from = runs.get(runs.size() - 1) + "\1") {
            List<String> next =
                    sql.query("SELECT term FROM case_runs WHERE term >= ? LIMIT 1", row -> row.getString(1), from);
            if (next.isEmpty() || !next.get(0).startsWith(word)) {
                return Stream.of(runs.stream().map(CaseWords::quoted).collect(Collectors.joining(" OR ", "(", ")")));
            }
            runs.add(next.get(0));
        }
        return Stream.of();
    }

    private static String quoted(String run) {
        return '"' + run.replace("\"", "\"\"") + '"';
    }
}
