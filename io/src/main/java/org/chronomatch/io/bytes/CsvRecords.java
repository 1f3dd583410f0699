package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import org.chronomatch.io.BadRecord;

/**
 * Cuts CSV into records, and a record into cells, straight from its bytes. The cells of the present record lie in one
 * buffer, a separator apart, with no quotes or blanks around them. Most lines are that already, and are not copied.
 *
 * <p>Quotes are those of RFC 4180: a cell that starts with one runs to the next that is not doubled, over separators and
 * line breaks. Anywhere else a quote is text.
 */
public final class CsvRecords {
    private static final String BAD_QUOTE =
            "a quote is not closed, or text follows a closing quote; close it, and double any quote inside";
    private static final byte QUOTE = '"';
    private static final byte[] NO_BREAK_SPACE = "\u00a0".getBytes(UTF_8);

    private final Lines lines;
    private final byte separator;
    private byte[] cells = new byte[256];
    private int[] ends = new int[16];

    /** Where the present record is: in the line itself, or in {@link #cells}. */
    private byte[] record = cells;

    private int offset;
    private int length;
    private int count;
    private long line;

    /** Reads on from the present line, with a separator that is ASCII. */
    public CsvRecords(Lines lines, char separator) {
        this.lines = lines;
        this.separator = (byte) separator;
        line = lines.number();
    }

    /** Moves to the next record; false at the end. */
    public boolean next() throws IOException {
        line = lines.number() + 1;
        length = 0;
        count = 0;
        if (!lines.next()) {
            return false;
        }
        if (!splitInPlace()) {
            copyCells();
        }
        return true;
    }

    /** False if some cell starts with a quote, or may have a blank at either end. */
    private boolean splitInPlace() {
        byte[] bytes = lines.buffer();
        int start = lines.start();
        int size = lines.length();
        if (ends.length <= size) {
            ends = new int[2 * size];
        }
        int[] found = ends;
        int last = 0;
        for (int i = 0; i < size; i++) {
            // With no branch, which would be mispredicted at the end of each cell.
            found[last] = i;
            last += (((bytes[start + i] ^ separator) & 0xFF) - 1) >>> 31;
        }
        found[last] = size;
        for (int cell = 0, from = 0; cell <= last; from = found[cell++] + 1) {
            if (from < found[cell] && (bytes[start + from] <= QUOTE || bytes[start + found[cell] - 1] <= ' ')) {
                return false;
            }
        }
        record = bytes;
        offset = start;
        length = size;
        count = last + 1;
        return true;
    }

    private void copyCells() throws IOException {
        makeRoom();
        for (int at = 0; at <= lines.length(); at++) {
            if (at > 0) {
                cells[length++] = separator;
            }
            int start = length;
            boolean quoted = at < lines.length() && lines.byteAt(at) == QUOTE;
            at = quoted ? copyQuoted(at + 1) : copyPlain(at);
            endCell(start, quoted);
        }
    }

    private void makeRoom() {
        if (cells.length < lines.length()) {
            cells = Arrays.copyOf(cells, 2 * lines.length());
        }
        record = cells;
        offset = 0;
    }

    /** Returns where in the line the cell ends. */
    private int copyPlain(int from) {
        byte[] source = lines.buffer();
        byte[] target = cells;
        int lineStart = lines.start();
        int filled = length;
        int i = lineStart + from;
        for (int stop = lineStart + lines.length(); i < stop && source[i] != separator; i++) {
            target[filled++] = source[i];
        }
        length = filled;
        return i - lineStart;
    }

    private int copyQuoted(int from) throws IOException {
        for (int at = from; ; at++) {
            if (at == lines.length()) {
                if (!lines.extend()) {
                    throw BadRecord.fatal(BAD_QUOTE);
                }
                makeRoom();
            }
            if (lines.byteAt(at) == QUOTE) {
                at++;
                if (at == lines.length() || lines.byteAt(at) == separator) {
                    return at;
                }
                if (lines.byteAt(at) != QUOTE) {
                    throw BadRecord.fatal(BAD_QUOTE);
                }
            }
            cells[length++] = lines.byteAt(at);
        }
    }

    private void endCell(int start, boolean quoted) {
        // Every blank starts and ends with a byte that is at most a space, when it is taken with its sign.
        if (length > start && (cells[start] <= ' ' || cells[length - 1] <= ' ')) {
            trim(start, quoted);
        }
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, 2 * count);
        }
        ends[count++] = length;
    }

    private void trim(int start, boolean quoted) {
        int from = start;
        int to = length;
        while (from < to && (isBlank(from) || isNoBreakSpace(from))) {
            from += isBlank(from) ? 1 : NO_BREAK_SPACE.length;
        }
        while (from < to && (isBlank(to - 1) || (to - from >= 2 && isNoBreakSpace(to - 2)))) {
            to -= isBlank(to - 1) ? 1 : NO_BREAK_SPACE.length;
        }
        // Quotes that follow a blank, as in: a, "b"
        if (!quoted && from > start && to - from >= 2 && cells[from] == QUOTE && cells[to - 1] == QUOTE) {
            from++;
            to--;
        }
        System.arraycopy(cells, from, cells, start, to - from);
        length = start + to - from;
    }

    private boolean isBlank(int at) {
        return cells[at] == ' ' || cells[at] == '\t';
    }

    private boolean isNoBreakSpace(int at) {
        return cells[at] == NO_BREAK_SPACE[0] && cells[at + 1] == NO_BREAK_SPACE[1];
    }

    /** The line on which the record starts. */
    public long line() {
        return line;
    }

    /** The number of cells. */
    public int count() {
        return count;
    }

    /** Whether every cell from this one on is empty. */
    public boolean isEmptyFrom(int index) {
        return index >= count || length - start(index) == count - 1 - index;
    }

    public String cell(int index) {
        return new String(record, offset + start(index), ends[index] - start(index), UTF_8);
    }

    private int start(int index) {
        return index == 0 ? 0 : ends[index - 1] + 1;
    }

    /** All the cells, with a separator between each and the next. */
    public String text() {
        return new String(record, offset, length, UTF_8);
    }

    /** Where in {@link #text} each of the first cells ends. */
    public int[] endsIn(String text, int width) {
        int[] inText = Arrays.copyOf(ends, width);
        boolean isAscii = text.length() == length;
        for (int i = 0, chars = 0; !isAscii && i < width; i++) {
            chars += cell(i).length();
            inText[i] = chars++;
        }
        return inText;
    }
}
