package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.VarHandle;
import java.nio.ByteOrder;
import java.util.Arrays;
import org.chronomatch.io.Dialect;

/**
 * Cuts many lines into cells in one pass, for as long as they are <em>plain</em>: each has just the right number of cells, and
 * no cell has blanks around it or anything to unescape. Every reader would cut such a line alike, and learn nothing from it.
 *
 * <p>It only looks ahead. The lines that its caller does not {@link #take} are read one by one, like those that are not plain.
 */
public final class PlainLines {
    private static final int MAX_LINES = 1 << 13;
    private static final int MAX_CELLS = 1 << 16;
    private static final int NOT_PLAIN = -1;

    // What a byte may do, as flags.
    private static final byte ENDS_CELL = 1;
    private static final byte SEPARATES = 2;
    private static final byte ODD_AT_START = 4;
    private static final byte ODD_AT_END = 8;

    /** Reads eight bytes at once. */
    private static final VarHandle WORDS = MethodHandles.byteArrayViewVarHandle(long[].class, ByteOrder.LITTLE_ENDIAN);

    private static final long ONE_IN_EACH_BYTE = 0x0101010101010101L;

    private final Lines lines;
    private final int width;
    private final boolean ofWords;
    private final byte[] flags = new byte[256];
    private final long separatorInEachByte;
    private final int maxLines;
    private char quote = Dialect.NONE;
    private boolean dropsQuotes;

    // The last look. Its lines are still in their own buffer, and are copied only around what has to be left out.
    private byte[] copy = new byte[0];

    /** The bytes from this place in the buffer on have yet to be copied, and will then lie so much lower. */
    private int uncopied;

    private int shift;

    private int[] ends = new int[0];
    private int[] lineStarts = new int[1];
    private long firstLine;

    private PlainLines(Lines lines, int width, String separators, boolean ofWords) {
        this.ofWords = ofWords;
        this.lines = lines;
        separatorInEachByte = ONE_IN_EACH_BYTE * separators.charAt(separators.length() - 1);
        this.width = width;
        maxLines = Math.max(1, Math.min(MAX_LINES, MAX_CELLS / Math.max(1, width)));
        mark("\r\n", ENDS_CELL);
        mark(separators, ENDS_CELL | SEPARATES);
        // A no-break space has these two bytes.
        mark(" \t\u00c2" + (ofWords ? "#%" : ""), ODD_AT_START);
        mark(" \t\u00a0", ODD_AT_END);
    }

    /** For cells with one separator between them. */
    public static PlainLines ofCsv(Lines lines, int width, char separator) {
        return new PlainLines(lines, width, String.valueOf(separator), false);
    }

    /** For words as {@link Lines#split} cuts them. None is empty, or starts as a comment does. */
    public static PlainLines ofWords(Lines lines, int width, boolean tabsOnly) {
        return new PlainLines(lines, width, tabsOnly ? "\t" : "\t ", true);
    }

    private void mark(String bytes, int flag) {
        for (int i = 0; i < bytes.length(); i++) {
            flags[bytes.charAt(i)] |= (byte) flag;
        }
    }

    /** Says what starts a quoted cell, and whether one may be plain. It is if its text has no quote, backslash or line break. */
    public void setQuote(char quote, boolean mayBePlain) {
        this.quote = quote;
        dropsQuotes = mayBePlain;
    }

    /** The cells of the plain lines that come next, of at most so many lines. There may be none. */
    public Cells look(int mostLines) throws IOException {
        int limit = lines.wholeLinesAhead();
        int room = Math.min(mostLines, maxLines);
        int at = lines.startOfNext();
        if (copy.length < limit - at) {
            copy = new byte[lines.buffer().length];
        }
        if (lineStarts.length <= room) {
            ends = new int[room * width];
            lineStarts = new int[room + 1];
        }
        firstLine = lines.number() + 1;
        lineStarts[0] = at;
        uncopied = at;
        shift = at;
        int count = 0;
        while (count < room && at < limit && (at = cutLine(lines.buffer(), at, count * width)) != NOT_PLAIN) {
            lineStarts[++count] = at;
        }
        byte[] bytes = new byte[count == 0 ? 0 : ends[count * width - 1]];
        int inCopy = Math.min(bytes.length, uncopied - shift);
        System.arraycopy(copy, 0, bytes, 0, inCopy);
        System.arraycopy(lines.buffer(), uncopied, bytes, inCopy, bytes.length - inCopy);
        return new Cells(bytes, Arrays.copyOf(ends, count * width));
    }

    /** Returns where the next line starts. There is a line feed ahead, which ends every loop here. */
    private int cutLine(byte[] bytes, int from, int firstCell) {
        int at = from;
        for (int cell = firstCell, last = firstCell + width - 1; cell <= last; cell++, at++) {
            boolean isQuoted = bytes[at] == quote;
            int start = isQuoted ? at + 1 : at;
            int end = isQuoted ? closingQuote(bytes, at) : endOfCell(bytes, at);
            if (end == NOT_PLAIN
                    || (end == start ? ofWords : has(bytes[start], ODD_AT_START) || has(bytes[end - 1], ODD_AT_END))) {
                return NOT_PLAIN;
            }
            if (isQuoted) {
                leaveOut(bytes, at);
                leaveOut(bytes, end);
            }
            at = isQuoted ? end + 1 : end;
            if (has(bytes[at], SEPARATES) != (cell < last)) {
                return NOT_PLAIN;
            }
            ends[cell] = at - shift;
        }
        if (bytes[at - 1] != '\r') {
            return at;
        }
        leaveOut(bytes, at);
        return bytes[at] == '\n' ? at + 1 : NOT_PLAIN;
    }

    /** It skips eight bytes at a time while none is the separator or at most a carriage return. */
    private int endOfCell(byte[] bytes, int from) {
        int at = from;
        while (at <= bytes.length - Long.BYTES) {
            long word = (long) WORDS.get(bytes, at);
            long other = word ^ separatorInEachByte;
            long stops = ((other - ONE_IN_EACH_BYTE) & ~other | (word - ('\r' + 1) * ONE_IN_EACH_BYTE) & ~word)
                    & ONE_IN_EACH_BYTE << 7;
            at += Long.numberOfTrailingZeros(stops) >>> 3;
            if (stops != 0) {
                break;
            }
        }
        while (!has(bytes[at], ENDS_CELL)) {
            at++;
        }
        return at;
    }

    /** Copies the bytes before one that belongs to no cell. */
    private void leaveOut(byte[] bytes, int at) {
        System.arraycopy(bytes, uncopied, copy, uncopied - shift, at - uncopied);
        uncopied = at + 1;
        shift++;
    }

    private int closingQuote(byte[] bytes, int opening) {
        int at = opening + 1;
        while (bytes[at] != quote && bytes[at] != '\\' && bytes[at] != '\n' && bytes[at] != '\r') {
            at++;
        }
        return dropsQuotes && bytes[at] == quote && has(bytes[at + 1], ENDS_CELL) ? at : NOT_PLAIN;
    }

    private boolean has(byte character, byte flag) {
        return (flags[character & 0xFF] & flag) != 0;
    }

    /** Uses up the first so many lines of the last look. */
    public void take(int count) {
        lines.passOver(count, lineStarts[count]);
    }

    /** The number of a line of the last look. */
    public long number(int index) {
        return firstLine + index;
    }

    /** Such a line as it was written. It is at hand until the next line is read. */
    public String text(int index) {
        byte[] bytes = lines.buffer();
        int start = lineStarts[index];
        int end = lineStarts[index + 1] - 1;
        return new String(bytes, start, (end > start && bytes[end - 1] == '\r' ? end - 1 : end) - start, UTF_8);
    }
}
