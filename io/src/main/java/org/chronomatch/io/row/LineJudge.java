package org.chronomatch.io.row;

import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.value.ColumnStyle;
import org.jspecify.annotations.Nullable;

/** Says what one line would be if it were split by some separator. Only good enough to judge by; the readers do the real splitting. */
final class LineJudge {
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');
    private static final int MAX_WORDS_OF_HEADER = 60;

    /** A line, split. */
    record Split(long number, String text, char separator, List<String> cells) {
        int width() {
            return cells.size();
        }

        int filled() {
            return (int) cells.stream().filter(cell -> !cell.isEmpty()).count();
        }

        boolean hasShapeOf(Split other) {
            return separator == other.separator && width() == other.width();
        }
    }

    final List<Character> separators;
    private final InputOptions options;
    private final boolean ofEdges;
    private final Predicate<String> isTime;

    LineJudge(InputOptions options, boolean ofEdges) {
        this.options = options;
        this.ofEdges = ofEdges;
        Character given = options.dialect().delimiter();
        separators = given == null ? SEPARATORS : List.of(given);
        isTime = TimeParser.recogniser(options);
    }

    boolean isBlank(String line) {
        return line.chars()
                .allMatch(c -> c <= ' ' || c == '"' || SEPARATORS.contains((char) c) || separators.contains((char) c));
    }

    Split split(long number, String line, char separator) {
        char quote = Objects.requireNonNullElse(options.dialect().quote(), '"');
        boolean byBlanks = separator == ' ' && options.dialect().delimiter() == null;
        boolean pairsUp = line.chars().filter(c -> c == quote).count() % 2 == 0 || separator != '\t';
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i <= line.length(); i++) {
            char c = i < line.length() ? line.charAt(i) : separator;
            boolean splits = c == separator || (byBlanks && c == '\t');
            if (c == quote
                    && pairsUp
                    && (quoted || byBlanks || cell.toString().isBlank() || line.charAt(i - 1) == quote)) {
                boolean escaped = quoted
                        && line.charAt(i - 1) == '\\'
                        && i + 1 < line.length()
                        && line.charAt(i + 1) != separator;
                quoted = escaped || !quoted;
            } else if (!splits || (quoted && i < line.length())) {
                cell.append(c);
            } else if (!byBlanks || cell.length() > 0) {
                cells.add(cell.toString().strip());
                cell.setLength(0);
            }
        }
        return new Split(number, line, separator, cells);
    }

    /**
     * The line as a header, if it names columns that a table needs. A title such as "Transfers from March to May by date" must
     * not pass, so words need more proof.
     */
    @Nullable
    Split asHeader(long number, String line) {
        for (char separator : separators) {
            Split split = split(number, line, separator);
            boolean prose = separator == ' ' && (split.width() > MAX_WORDS_OF_HEADER || line.indexOf(',') >= 0);
            if (!prose
                    && split.filled() >= (ofEdges ? 3 : 2)
                    && !hasTime(split.cells())
                    && !isLabelled(split)
                    && namesColumns(split)) {
                return split;
            }
        }
        return null;
    }

    private boolean namesColumns(Split split) {
        if (!ofEdges) {
            return !ColumnRole.VERTEX_ID.candidates(split.cells()).isEmpty()
                    || !ColumnRole.LABEL.candidates(split.cells()).isEmpty();
        }
        return ColumnRole.rolesAmong(split.cells(), options) >= (split.separator() == ' ' ? 3 : 2);
    }

    boolean namesAllRoles(Split split) {
        return ColumnRole.rolesAmong(split.cells(), options) == 3;
    }

    /** The line as a record, if it has two ids and a time. */
    @Nullable
    Split asRecord(long number, String line) {
        for (char separator : separators) {
            Split split = split(number, line, separator);
            if (split.width() >= 3
                    && hasTime(separator == ' ' ? split.cells().subList(2, split.width()) : split.cells())) {
                return isLabelled(split) ? null : split;
            }
        }
        return null;
    }

    /** As in "Balance:;310,00", which banks put above the header. */
    private static boolean isLabelled(Split split) {
        String first = split.cells().get(0);
        return first.endsWith(":") && first.indexOf(':') == first.length() - 1 && first.length() > 2;
    }

    /** Whether a line could be one of the records under a header. */
    boolean fitsUnder(Split header, Split line) {
        List<String> cells =
                split(line.number(), line.text(), header.separator()).cells();
        List<Integer> times = new ArrayList<>(ColumnRole.TIME.candidates(header.cells()));
        IntStream.range(0, header.width())
                .filter(column -> header.cells().get(column).equalsIgnoreCase(options.time()))
                .forEach(times::add);
        return cells.size() == header.width()
                && line.filled() >= 3
                && times.stream().anyMatch(column -> isTime.test(cells.get(column)));
    }

    /** Whether a line that names no known column is the header of a record all the same. */
    boolean heads(Split above, Split record) {
        return above.hasShapeOf(record)
                && !hasTime(above.cells())
                && above.separator() != ' '
                && above.cells().stream()
                        .noneMatch(cell ->
                                (!cell.isEmpty() && record.cells().contains(cell)) || ColumnStyle.isNullWord(cell));
    }

    /** "Transfers for 2026" has the shape of an edge. Unless its ids look like ids, the next line has to decide. */
    static boolean isLikelyTitle(Split line) {
        List<String> cells = line.cells();
        boolean words = cells.get(0).chars().allMatch(Character::isLetter)
                && cells.get(1).chars().allMatch(Character::isLetter);
        boolean dated = cells.get(cells.size() - 1)
                .matches("(19|20)[0-9][0-9]([-/.].*)?|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}");
        return line.separator() == ' '
                && words
                && (dated || cells.size() > 4)
                && cells.get(0).length() > 3
                && Character.isUpperCase(cells.get(0).charAt(0));
    }

    boolean hasTime(List<String> cells) {
        for (String cell : cells) {
            if (isTime.test(cell)) {
                return true;
            }
        }
        return false;
    }
}
