package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.Arrays;
import java.util.function.Predicate;
import org.chronomatch.io.Dialect;
import org.jspecify.annotations.Nullable;

/**
 * Cuts CSV into records, and a record into cells, straight from its bytes. The cells of the present record lie in one
 * buffer, a separator apart, with no quotes or blanks around them. Most lines are that already, and are not copied.
 *
 * <p>A cell that starts with a quote runs to the next that is neither doubled nor escaped, over separators and line breaks.
 * Anywhere else a quote is text. A record may be cut again, by other rules, until the next is read.
 */
public final class CsvRecords {
    /** How an attempt to cut a record ended. */
    public enum Cut {
        WHOLE,
        /** A quote is not closed. */
        OPEN,
        /** Text follows a closing quote. */
        BROKEN
    }

    private static final int OPEN = -1;
    private static final int BROKEN = -2;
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
    private Quoting quoting = Quoting.STANDARD;
    private boolean whole;
    private int quotedCells;
    private boolean neededQuotes;
    private boolean hadBackslash;

    /** Reads on from the present line, with a separator that is ASCII. */
    public CsvRecords(Lines lines, char separator) {
        this.lines = lines;
        this.separator = (byte) separator;
        line = lines.number();
    }

    /** Moves to the first line of the next record; false at the end. */
    public boolean next() throws IOException {
        line = lines.number() + 1;
        length = 0;
        count = 0;
        return lines.next();
    }

    /**
     * Cuts the record into cells.
     *
     * @param mayRunOn asked, with the text of a further line, whether an open quote may take that in; null for never
     */
    public Cut cut(Quoting rules, @Nullable Predicate<String> mayRunOn) throws IOException {
        if (lines.number() != line) {
            lines.backTo(line);
        }
        quoting = rules;
        quotedCells = 0;
        Cut cut = !rules.escapesAnywhere() && splitInPlace() ? Cut.WHOLE : copyCells(mayRunOn);
        whole = cut == Cut.WHOLE;
        return cut;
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
        int quote = quoting.quote();
        for (int i = 0; i < size; i++) {
            // With no branch, which would be mispredicted at the end of each cell.
            found[last] = i;
            last += (((bytes[start + i] ^ separator) & 0xFF) - 1) >>> 31;
        }
        found[last] = size;
        for (int cell = 0, from = 0; cell <= last; from = found[cell++] + 1) {
            if (from < found[cell]
                    && (bytes[start + from] <= ' '
                            || bytes[start + from] == quote
                            || bytes[start + found[cell] - 1] <= ' ')) {
                return false;
            }
        }
        record = bytes;
        offset = start;
        length = size;
        count = last + 1;
        return true;
    }

    private Cut copyCells(@Nullable Predicate<String> mayRunOn) throws IOException {
        length = 0;
        count = 0;
        neededQuotes = false;
        hadBackslash = false;
        makeRoom();
        for (int at = 0; at <= lines.length(); at++) {
            if (at > 0) {
                cells[length++] = separator;
            }
            int start = length;
            at = copyCell(at, mayRunOn);
            if (at < 0) {
                return at == OPEN ? Cut.OPEN : Cut.BROKEN;
            }
            endCell(start);
        }
        return Cut.WHOLE;
    }

    /** Returns where in the line the cell ends, or why it does not.  Quotes after a space count only if they enclose the cell. */
    private int copyCell(int from, @Nullable Predicate<String> mayRunOn) throws IOException {
        int first = afterSpaces(from);
        if (first == lines.length() || quoting.quote() == Dialect.NONE || lines.byteAt(first) != quoting.quote()) {
            return copyPlain(from);
        }
        int start = length;
        int end = copyQuoted(first + 1, first == from || quoting.afterSpaces() ? mayRunOn : null);
        if (first > from && (end == OPEN ? !quoting.afterSpaces() : end == BROKEN && lines.number() == line)) {
            length = start;
            return copyPlain(from);
        }
        quotedCells++;
        return end;
    }

    private int afterSpaces(int from) {
        int at = from;
        while (at < lines.length() && lines.byteAt(at) == ' ' && separator != ' ') {
            at++;
        }
        return at;
    }

    private boolean isEscaped(int at, int special) {
        return quoting.escape() != Dialect.NONE
                && lines.byteAt(at) == quoting.escape()
                && at + 1 < lines.length()
                && (lines.byteAt(at + 1) == special || lines.byteAt(at + 1) == quoting.escape());
    }

    private void makeRoom() {
        if (cells.length < lines.length()) {
            cells = Arrays.copyOf(cells, 2 * lines.length());
        }
        record = cells;
        offset = 0;
    }

    private int copyPlain(int from) {
        int at = from;
        for (; at < lines.length() && lines.byteAt(at) != separator; at++) {
            at += quoting.escapesAnywhere() && (isEscaped(at, separator) || isEscaped(at, quoting.quote())) ? 1 : 0;
            cells[length++] = lines.byteAt(at);
        }
        return at;
    }

    private int copyQuoted(int from, @Nullable Predicate<String> mayRunOn) throws IOException {
        char quote = quoting.quote();
        for (int at = from; ; at++) {
            if (at == lines.length() && (mayRunOn == null || !runOn(mayRunOn))) {
                return OPEN;
            }
            byte next = lines.byteAt(at);
            if (isEscaped(at, quote)) {
                next = lines.byteAt(++at);
            } else if (next == quote) {
                int end = afterSpaces(++at);
                if (end == lines.length() || lines.byteAt(end) == separator) {
                    return end;
                }
                if (lines.byteAt(at) != quote) {
                    return BROKEN;
                }
            } else if (next == '\\' && at + 1 < lines.length()) {
                hadBackslash |= lines.byteAt(at + 1) == '\\' || lines.byteAt(at + 1) == quote;
            }
            neededQuotes |= next == separator;
            cells[length++] = next;
        }
    }

    private boolean runOn(Predicate<String> mayRunOn) throws IOException {
        int taken = lines.length();
        if (!lines.extend()) {
            return false;
        }
        makeRoom();
        neededQuotes = true;
        return mayRunOn.test(new String(lines.buffer(), lines.start() + taken, lines.length() - taken, UTF_8));
    }

    private void endCell(int start) {
        // Every blank starts and ends with a byte that is at most a space, when it is taken with its sign.
        if (length > start && (cells[start] <= ' ' || cells[length - 1] <= ' ')) {
            trim(start);
        }
        if (count == ends.length) {
            ends = Arrays.copyOf(ends, 2 * count);
        }
        ends[count++] = length;
    }

    private void trim(int start) {
        int from = start;
        int to = length;
        while (from < to && (isBlank(from) || isNoBreakSpace(from))) {
            from += isBlank(from) ? 1 : NO_BREAK_SPACE.length;
        }
        while (from < to && (isBlank(to - 1) || (to - from >= 2 && isNoBreakSpace(to - 2)))) {
            to -= isBlank(to - 1) ? 1 : NO_BREAK_SPACE.length;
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

    /** Whether the last cut was {@link Cut#WHOLE}. */
    public boolean isWhole() {
        return whole;
    }

    /** Whether the record has so many cells, and after those only empty ones. */
    public boolean fits(int width) {
        return count >= width && isEmptyFrom(width);
    }

    /** How many cells started with a quote. */
    public int quotedCells() {
        return quotedCells;
    }

    /** Whether one of those held a separator or a line break. */
    public boolean neededQuotes() {
        return quotedCells > 0 && neededQuotes;
    }

    /** Whether one of those had a backslash that would have been an escape. */
    public boolean hadBackslash() {
        return quotedCells > 0 && hadBackslash;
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

    /** A copy of the first cells. */
    public Cells cells(int width) {
        return new Cells(Arrays.copyOfRange(record, offset, offset + ends[width - 1]), Arrays.copyOf(ends, width));
    }
}
