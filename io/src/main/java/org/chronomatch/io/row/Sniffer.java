package org.chronomatch.io.row;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.chronomatch.io.InputOptions;
import org.chronomatch.io.bytes.Lines;
import org.chronomatch.io.row.LineJudge.Split;
import org.jspecify.annotations.Nullable;

/**
 * Tells the layout of a text from as few lines as it can, since on a pipe the next line may be long in coming. It stops at the
 * first line that is a header or a record, and in a file looks a little further for a better header. Lines above a header are
 * a title; lines above a record are never passed over, so that they fail as bad records.
 */
final class Sniffer {
    private static final int MAX_LINES = 100;
    private static final int MAX_BYTES = 2 * Lines.MAX_RECORD_BYTES;

    /** So many records in a row are a table, and no title. */
    private static final int RECORDS_TO_TRUST = 12;

    private final Lines lines;
    private final InputOptions options;
    private final LineJudge judge;
    private final boolean ofEdges;
    private final boolean looksAhead;
    private final Consumer<String> notes;
    private String preamble = "";

    /** The lines so far that are neither blank nor comments, by number. */
    private final NavigableMap<Long, String> unexplained = new TreeMap<>();

    /** The last comment that could be a header, and the first that could be a record whose id starts with #. */
    private @Nullable Split commentedHeader;

    private @Nullable Split commentedRecord;

    /** Looks at the text from its present line on. It is a table of vertices unless it is {@code ofEdges}. */
    Sniffer(Lines lines, InputOptions options, boolean ofEdges, boolean looksAhead, Consumer<String> notes) {
        this.lines = lines;
        this.options = options;
        this.ofEdges = ofEdges;
        this.looksAhead = looksAhead;
        this.notes = notes;
        judge = new LineJudge(options, ofEdges);
    }

    Layout sniff() throws IOException {
        boolean isTable =
                options.dialect().delimiter() != null || options.dialect().header() != null;
        while (unexplained.size() < MAX_LINES && lines.heldBytes() < MAX_BYTES) {
            if (!isTable && JsonShape.starts(lines.rest())) {
                return unexplained.isEmpty()
                        ? JsonShape.of(lines, options, notes)
                        : Layout.of(Layout.Format.JSON_LINES, unexplained.firstKey());
            }
            if (!isTable
                    && (unexplained.isEmpty() || preamble.matches("Record [0-9]+"))
                    && XmlEventRows.starts(lines.rest())) {
                return Layout.of(Layout.Format.XML, lines.number() + 1);
            }
            if (!lines.next()) {
                break;
            }
            String line = lines.text();
            if (!judge.isBlank(line)) {
                preamble = preamble.isEmpty() ? refuseBinary(line) : preamble;
                Layout marked = unexplained.isEmpty() && !isTable ? markedFormat(line.strip()) : null;
                Layout layout = marked != null ? marked : isComment(line) ? afterComment(line) : afterLine(line);
                if (layout != null) {
                    return layout;
                }
            }
        }
        if (unexplained.isEmpty() && commentedRecord != null) {
            return table(commentedRecord, false);
        }
        return unexplained.isEmpty() ? Layout.of(Layout.Format.EMPTY, lines.number() + 1) : lastResort();
    }

    private static String refuseBinary(String first) {
        if (first.indexOf('\0') < 0 || first.indexOf('\0') == first.lastIndexOf('\0')) {
            return first;
        }
        throw BadRecord.fatal(
                first.contains("ustar")
                        ? Table.ARCHIVE_HERE
                        : "this is no text, and no format that is known; export it as CSV, JSON or Parquet, or if it is text, name its --encoding");
    }

    private @Nullable Layout markedFormat(String line) {
        if (line.startsWith("#separator ") || line.startsWith("#fields\t")) {
            return Layout.of(Layout.Format.ZEEK, lines.number());
        }
        if (ofEdges && options.source() == null && ZeekRows.isRecord(line)) {
            return new Layout(Layout.Format.ZEEK, '\t', lines.number(), line.split("\t", -1).length, line, "");
        }
        boolean tcm = line.startsWith("t") && line.substring(1).stripLeading().startsWith("#");
        return tcm && ofEdges ? Layout.of(Layout.Format.TCM, lines.number()) : null;
    }

    /**
     * Whoever says that the first line is the header, or what splits the cells, has left only the comments that start with a
     * blank after their mark.
     */
    private boolean isComment(String line) {
        String text = line.stripLeading();
        boolean mayBeAny = options.dialect().delimiter() == null
                && !Boolean.TRUE.equals(options.dialect().header());
        return ((text.startsWith("#") || text.startsWith("%"))
                        && (mayBeAny || text.startsWith(" ", 1))
                        && !Boolean.TRUE.equals(options.dialect().header()))
                || text.startsWith("// ")
                || text.startsWith("-- ")
                || (text.startsWith("/*") && text.endsWith("*/"));
    }

    private @Nullable Layout afterComment(String line) {
        if (line.startsWith("#Fields: ")) {
            // The extended log format of the W3C, as IIS and the Windows firewall write it.
            return new Layout(
                    Layout.Format.WORDS,
                    ' ',
                    lines.number(),
                    line.strip().split("\\s+", -1).length - 1,
                    preamble,
                    line);
        }
        Split header = options.dialect().header() != null
                ? null
                : judge.asHeader(lines.number(), line.strip().substring(1));
        commentedHeader = header != null ? header : commentedHeader;
        if (!line.startsWith("#") || line.startsWith("# ")) {
            return null;
        }
        if (header != null && header.separator() != ' ' && header.separator() != '\t') {
            return table(header, true);
        }
        Split record = commentedRecord == null ? judge.asRecord(lines.number(), line) : null;
        if (record != null && record.separator() != ' ' && record.separator() != '\t') {
            commentedRecord = record;
        }
        return null;
    }

    private @Nullable Layout afterLine(String line) throws IOException {
        Boolean hasHeader = options.dialect().header();
        if (hasHeader != null) {
            Split record = hasHeader ? null : judge.asRecord(lines.number(), line);
            return record != null ? withoutHeader(record) : table(widest(line), hasHeader);
        }
        Split header = judge.asHeader(lines.number(), line);
        if (header != null) {
            return !ofEdges || judge.namesAllRoles(header)
                    ? table(header, true)
                    : unlessOutdone(table(header, true), header);
        }
        Split record = ofEdges ? judge.asRecord(lines.number(), line) : null;
        if (record == null || (unexplained.isEmpty() && (record.filled() < 3 || LineJudge.isLikelyTitle(record)))) {
            unexplained.put(lines.number(), line);
            return null;
        }
        return unlessOutdone(tableOf(record), record);
    }

    private Split widest(String line) {
        Split widest = judge.split(lines.number(), line, judge.separators.get(0));
        for (char separator : judge.separators) {
            Split split = judge.split(lines.number(), line, separator);
            widest = split.width() > widest.width() && (separator != ' ' || widest.width() == 1) ? split : widest;
        }
        return widest;
    }

    /** The table that has this as its first record. */
    private Layout tableOf(Split record) {
        if (!unexplained.isEmpty()) {
            Split above =
                    judge.split(unexplained.lastKey(), unexplained.lastEntry().getValue(), record.separator());
            return judge.heads(above, record)
                    ? table(above, true)
                    : table(record, false).from(unexplained.firstKey());
        }
        // A header in a comment matters only if it says more than "source, target, time".
        Split header = commentedHeader == null
                ? null
                : judge.split(commentedHeader.number(), commentedHeader.text(), record.separator());
        if (header == null || !header.hasShapeOf(record) || !judge.namesAllRoles(header)) {
            return withoutHeader(record);
        }
        boolean usual = record.width() == 3
                && ColumnRole.TARGET.candidates(header.cells()).equals(List.of(1))
                && !ColumnRole.TIME.candidates(header.cells()).contains(0);
        if (usual) {
            return withoutHeader(record);
        }
        return new Layout(
                record.separator() == ' ' || record.separator() == '\t' ? Layout.Format.WORDS : Layout.Format.CSV,
                record.separator(),
                header.number(),
                header.width(),
                preamble,
                header.text());
    }

    private Layout withoutHeader(Split record) {
        return table(commentedRecord != null && commentedRecord.hasShapeOf(record) ? commentedRecord : record, false);
    }

    /** The lines that a bank puts above its header can look like records. They give way to a header that they do not fit under. */
    private Layout unlessOutdone(Layout first, Split line) throws IOException {
        // A pipe is waited for only if the reading would else start with a bad record.
        boolean mayWait = looksAhead || (!first.hasHeader() && !unexplained.isEmpty());
        Split above = line;
        for (int records = 0, read = 0;
                mayWait
                        && records < RECORDS_TO_TRUST
                        && read < MAX_LINES
                        && lines.heldBytes() < MAX_BYTES
                        && lines.next();
                read++) {
            String text = lines.text();
            Split record = judge.asRecord(lines.number(), text);
            Split header = record != null || isComment(text) ? null : judge.asHeader(lines.number(), text);
            if (header != null && judge.namesAllRoles(header)) {
                return judge.fitsUnder(header, line) || (first.hasHeader() && records > 0 && header.hasShapeOf(line))
                        ? first
                        : table(header, true);
            }
            if (record != null
                    && record.width() > line.width()
                    && above.filled() == above.width()
                    && judge.heads(above, record)) {
                return table(above, true);
            }
            records += record != null && record.hasShapeOf(line) ? 1 : 0;
            above = judge.isBlank(text) ? above : judge.split(lines.number(), text, line.separator());
        }
        return first;
    }

    /** Nothing was recognised. Whichever reading fits the first line best will give the most useful error. */
    private Layout lastResort() {
        for (int least : ofEdges && !options.endsOptional() ? List.of(3, 2) : List.of(2)) {
            for (Map.Entry<Long, String> line : unexplained.entrySet()) {
                for (char separator : judge.separators) {
                    Split split = judge.split(line.getKey(), line.getValue(), separator);
                    boolean isWords = options.dialect().delimiter() == null
                            && (separator == ' ' || (separator == '\t' && least == 2 && judge.hasTime(split.cells())));
                    if (!isWords && split.width() >= least) {
                        return table(split, !judge.hasTime(split.cells()));
                    }
                }
            }
        }
        String first = unexplained.firstEntry().getValue();
        char separator = Objects.requireNonNullElse(
                options.dialect().delimiter(), ofEdges || first.strip().contains(" ") ? ' ' : ',');
        Split split = judge.split(unexplained.firstKey(), first, separator);
        return table(
                new Split(split.number(), first, separator, List.of("", "", "")),
                !ofEdges && !judge.hasTime(split.cells()));
    }

    private Layout table(Split first, boolean isHeader) {
        char separator = first.separator();
        boolean words = options.dialect().delimiter() == null
                && (separator == ' '
                        || (separator == '\t'
                                && !isHeader
                                && first.width() <= 4
                                && !first.text().contains("\"")));
        return new Layout(
                words ? Layout.Format.WORDS : Layout.Format.CSV,
                separator,
                first.number(),
                first.width(),
                preamble,
                isHeader ? first.text() : "");
    }
}
