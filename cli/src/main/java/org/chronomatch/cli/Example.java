package org.chronomatch.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.chronomatch.io.InputException;
import org.chronomatch.text.Texts;

/**
 * One example of a rule: some records, and whether they must alert.
 *
 * @param line of its heading
 * @param expected the vertices or keys that an alert has to have, by name
 * @param options those of the command line that it is read and matched with
 * @param records with an empty line for each other line of their file, so that an error names the right one
 */
record Example(
        long line,
        String title,
        boolean mustAlert,
        Map<String, String> expected,
        List<String> options,
        String records) {
    private static final Pattern DIRECTIVE = Pattern.compile("#\\s*(must alert|must not alert|for|with)\\s*(?::(.*))?");
    private static final Pattern WORD = Pattern.compile("'([^']*)'|\"([^\"]*)\"|\\S+");

    /** Reads a file. What stands above its first example, such as a header or options, is part of each. */
    static List<Example> allIn(Path file) throws IOException {
        List<String> lines =
                Files.readString(file).replace("\ufeff", "").lines().toList();
        List<Integer> starts = IntStream.range(0, lines.size())
                .filter(i -> directiveOf(lines.get(i)).startsWith("must"))
                .boxed()
                .toList();
        if (starts.isEmpty()) {
            throw new InputException(
                    file.toString(),
                    "it has no example; start each with the line '# must alert: WHY' or '# must not alert: WHY'");
        }
        List<Example> examples = new ArrayList<>();
        for (int i = 0; i < starts.size(); i++) {
            examples.add(read(
                    file,
                    lines,
                    starts.get(0),
                    starts.get(i),
                    i + 1 < starts.size() ? starts.get(i + 1) : lines.size()));
        }
        return examples;
    }

    private static Example read(Path file, List<String> lines, int endOfShared, int start, int end) {
        Map<String, String> expected = new LinkedHashMap<>();
        List<String> options = new ArrayList<>();
        StringBuilder records = new StringBuilder();
        for (int i = 0; i < end; i++) {
            String line = i < endOfShared || i >= start ? lines.get(i) : "";
            switch (directiveOf(line)) {
                case "with" -> options.addAll(wordsOf(argumentOf(line)));
                case "for" -> {
                    for (String pair : wordsOf(argumentOf(line))) {
                        if (pair.indexOf('=') < 1) {
                            throw InputException.atLine(
                                    file.toString(),
                                    i + 1,
                                    Texts.quote(pair) + " is not NAME=ID; write one such as '# for: account=ann'");
                        }
                        expected.put(pair.substring(0, pair.indexOf('=')), pair.substring(pair.indexOf('=') + 1));
                    }
                }
                default -> {
                    if (directiveOf(line).isEmpty() && line.matches("(?i)#\\s*(must|should)\\b.*")) {
                        throw InputException.atLine(
                                file.toString(),
                                i + 1,
                                "this is no heading; write '# must alert: WHY' or '# must not alert: WHY'");
                    }
                }
            }
            records.append(
                            line.startsWith("# ")
                                            || line.equals("#")
                                            || !directiveOf(line).isEmpty()
                                    ? ""
                                    : line)
                    .append('\n');
        }
        String heading = lines.get(start);
        return new Example(
                start + 1,
                argumentOf(heading),
                directiveOf(heading).equals("must alert"),
                expected,
                options,
                records.toString());
    }

    private static String directiveOf(String line) {
        Matcher directive = DIRECTIVE.matcher(line.strip());
        return directive.matches() ? directive.group(1) : "";
    }

    private static String argumentOf(String directive) {
        return directive.indexOf(':') < 0
                ? ""
                : directive.substring(directive.indexOf(':') + 1).strip();
    }

    /** Split by blanks, but for what is in quotes. */
    private static List<String> wordsOf(String text) {
        return WORD.matcher(text)
                .results()
                .map(word ->
                        word.group(1) != null ? word.group(1) : word.group(2) != null ? word.group(2) : word.group())
                .toList();
    }
}
