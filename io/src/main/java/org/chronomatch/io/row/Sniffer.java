package org.chronomatch.io.row;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.row.Layout.Format;
import org.chronomatch.io.time.TimeParser;
import org.chronomatch.value.ColumnStyle;
import org.jspecify.annotations.Nullable;

/**
 * Tells the layout of a text from as few lines as it can, since on a pipe the next line may be long in coming. It stops
 * at the first line that is a header or a record. Lines above a header are a title; lines above a record are never
 * passed over, so that they fail as bad records.
 */
final class Sniffer {
    private static final int MAX_LINES = 100;
    private static final int MAX_BYTES = 2 * Lines.MAX_RECORD_BYTES;
    private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');

    private final Lines lines;
    private final InputOptions options;
    private final boolean ofEdges;
    private String preamble = "";

    /** The lines so far that are neither blank nor comments, by number. */
    private final NavigableMap<Long, String> unexplained = new TreeMap<>();

    private String lastComment = "";
    private long lastCommentLine;

    /** @param ofEdges false for a table of vertices */
    Sniffer(Lines lines, InputOptions options, boolean ofEdges) {
        this.lines = lines;
        this.options = options;
        this.ofEdges = ofEdges;
    }

    Layout sniff() throws IOException {
        while (unexplained.size() < MAX_LINES && lines.heldBytes() < MAX_BYTES && lines.next()) {
            String line = lines.text();
            if (line.chars().allMatch(c -> c <= ' ' || SEPARATORS.contains((char) c) || c == '"')) {
                continue;
            }
            preamble = preamble.isEmpty() ? line : preamble;
            Layout layout = unexplained.isEmpty() ? markedFormat(line.strip()) : null;
            if (layout == null && line.startsWith("{\"")) {
                return Layout.of(Format.JSON_LINES, unexplained.firstKey());
            }
            if (layout == null
                    && (line.stripLeading().startsWith("#")
                            || line.stripLeading().startsWith("%"))) {
                noteComment(line);
                layout = line.startsWith("#") && !line.startsWith("# ") ? csvUnlessWords(header(line)) : null;
            } else if (layout == null) {
                layout = header(line);
                layout = layout != null || !ofEdges ? layout : record(line);
                unexplained.put(lines.number(), line);
            }
            if (layout != null) {
                return layout;
            }
        }
        return unexplained.isEmpty() ? Layout.of(Format.EMPTY, lines.number() + 1) : lastResort();
    }

    private void noteComment(String line) {
        if (header(line.strip().substring(1)) != null) {
            lastComment = line.strip().substring(1);
            lastCommentLine = lines.number();
        }
    }

    private static @Nullable Layout csvUnlessWords(@Nullable Layout layout) {
        return layout != null && layout.separator() != ' ' && layout.separator() != '\t' ? layout : null;
    }

    private @Nullable Layout markedFormat(String line) {
        if (line.startsWith("{")) {
            return Layout.of(Format.JSON_LINES, lines.number());
        }
        if (line.equals("[") || line.startsWith("[{")) {
            throw BadRecord.fatal("this is one JSON array, not JSON Lines; put each object on a line of its own,"
                    + " as jq -c '.[]' does");
        }
        if (line.startsWith("#separator ") || line.startsWith("#fields\t")) {
            return Layout.of(Format.ZEEK, lines.number());
        }
        boolean tcm = line.startsWith("t") && line.substring(1).stripLeading().startsWith("#");
        return tcm && ofEdges ? Layout.of(Format.TCM, lines.number()) : null;
    }

    private @Nullable Layout header(String line) {
        for (char separator : SEPARATORS) {
            List<String> cells = split(line, separator);
            boolean prose = separator == ' ' && (cells.size() > 60 || line.indexOf(',') >= 0);
            if (!prose && cells.size() >= (ofEdges ? 3 : 2) && !hasTime(cells) && namesRoles(cells, separator)) {
                return table(separator, true, lines.number(), cells.size());
            }
        }
        return null;
    }

    /** A title such as "Transfers from March to May by date" must not pass for a header, so words need more proof. */
    private boolean namesRoles(List<String> cells, char separator) {
        if (!ofEdges) {
            return !ColumnRole.VERTEX_ID.candidates(cells).isEmpty()
                    || !ColumnRole.LABEL.candidates(cells).isEmpty();
        }
        int roles = (names(cells, ColumnRole.SOURCE, options.source()) ? 1 : 0)
                + (names(cells, ColumnRole.TARGET, options.target()) ? 1 : 0)
                + (names(cells, ColumnRole.TIME, options.time()) ? 1 : 0);
        return roles >= (separator == ' ' ? 3 : 2);
    }

    private static boolean names(List<String> cells, ColumnRole role, @Nullable String option) {
        return !role.candidates(cells).isEmpty()
                || !role.lookalikes(cells).isEmpty()
                || cells.stream().anyMatch(cell -> cell.equalsIgnoreCase(option));
    }

    /** Only the first line of a table, or one that is split like the line above it, is taken for a record. */
    private @Nullable Layout record(String line) {
        for (char separator : SEPARATORS) {
            List<String> cells = split(line, separator);
            if (cells.size() < 3 || !hasTime(separator == ' ' ? cells.subList(2, cells.size()) : cells)) {
                continue;
            }
            if (separator == ' ' && isLikelyTitle(cells)) {
                return null;
            }
            if (!unexplained.isEmpty()) {
                List<String> above = split(unexplained.lastEntry().getValue(), separator);
                boolean header = above.size() == cells.size()
                        && !hasTime(above)
                        && separator != ' '
                        && above.stream().noneMatch(cell -> cells.contains(cell) || ColumnStyle.isNullWord(cell));
                return table(separator, header, header ? unexplained.lastKey() : unexplained.firstKey(), cells.size());
            }
            // A header in a comment matters only if it says more than "source, target, time".
            List<String> names = split(lastComment, separator);
            boolean usual = cells.size() == 3
                    && ColumnRole.TARGET.candidates(names).equals(List.of(1))
                    && !ColumnRole.TIME.candidates(names).contains(0);
            boolean commented = !usual && names.size() == cells.size() && namesRoles(names, ' ');
            return commented
                    ? new Layout(Format.WORDS, separator, true, lastCommentLine, cells.size(), preamble)
                    : table(separator, false, lines.number(), cells.size());
        }
        return null;
    }

    /** "Transfers for 2026" has the shape of an edge. Unless its ids look like ids, the next line has to decide. */
    private boolean isLikelyTitle(List<String> cells) {
        boolean words = cells.get(0).chars().allMatch(Character::isLetter)
                && cells.get(1).chars().allMatch(Character::isLetter);
        String last = cells.get(cells.size() - 1);
        boolean dated = last.matches("(19|20)[0-9][0-9]([-/.].*)?|[0-9]{1,2}[-/.][0-9]{1,2}[-/.][0-9]{2,4}");
        return unexplained.isEmpty()
                && words
                && (dated || cells.size() > 4)
                && cells.get(0).length() > 3
                && Character.isUpperCase(cells.get(0).charAt(0));
    }

    /** Nothing was recognised. Whichever reading fits the first line best will give the most useful error. */
    private Layout lastResort() {
        for (Map.Entry<Long, String> line : unexplained.entrySet()) {
            for (char separator : SEPARATORS.subList(0, 4)) {
                List<String> cells = split(line.getValue(), separator);
                if (cells.size() >= (ofEdges && !options.endsOptional() ? 3 : 2)) {
                    return table(separator, !hasTime(cells), line.getKey(), cells.size());
                }
            }
        }
        String first = unexplained.firstEntry().getValue();
        return table(
                ofEdges || first.strip().contains(" ") ? ' ' : ',',
                !ofEdges && !hasTime(split(first, ' ')),
                unexplained.firstKey(),
                3);
    }

    private Layout table(char separator, boolean hasHeader, long firstLine, int columns) {
        boolean words = separator == ' '
                || (separator == '\t'
                        && !hasHeader
                        && columns <= 4
                        && !lines.text().contains("\""));
        return new Layout(words ? Format.WORDS : Format.CSV, separator, hasHeader, firstLine, columns, preamble);
    }

    private static boolean hasTime(List<String> cells) {
        for (String cell : cells) {
            if (TimeParser.isTime(cell)) {
                return true;
            }
        }
        return false;
    }

    /** Only good enough to judge a line by; the readers do the real splitting. */
    private static List<String> split(String line, char separator) {
        List<String> cells = new ArrayList<>();
        StringBuilder cell = new StringBuilder();
        boolean quoted = false;
        for (int i = 0; i <= line.length(); i++) {
            char c = i < line.length() ? line.charAt(i) : separator;
            boolean splits = c == separator || (separator == ' ' && c == '\t');
            if (c == '"') {
                quoted = !quoted;
            } else if (!splits || (quoted && i < line.length())) {
                cell.append(c);
            } else if (separator != ' ' || cell.length() > 0) {
                cells.add(cell.toString().strip());
                cell.setLength(0);
            }
        }
        return cells;
    }
}
