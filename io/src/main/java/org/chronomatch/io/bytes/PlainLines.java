package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.Arrays;

/**
 * Cuts many lines into cells in one pass, for as long as they are <em>plain</em>: each has just the right number of cells, and
 * no cell has blanks around it or anything to unescape. The reader of single records would cut such a line alike, and learn nothing from it.
 */
public abstract class PlainLines implements PlainRecords {
    static final int NOT_PLAIN = -1;

    private static final int MAX_LINES = 1 << 13;
    private static final int MAX_CELLS = 1 << 16;

    final int width;
    private final Lines lines;

    // The last look. Its lines are still in their own buffer, and are copied only around what has to be left out.
    private byte[] copy = new byte[0];
    private int[] ends = new int[0];
    private int[] lineStarts = new int[1];
    private long firstLine;

    /** The bytes from this place in the buffer on have yet to be copied, and will then lie so much lower. */
    private int uncopied;

    private int shift;

    PlainLines(Lines lines, int width) {
        this.lines = lines;
        this.width = width;
    }

    @Override
    public final void readAhead() {
        lines.readAhead();
    }

    @Override
    public final Cells look(int mostLines) {
        int limit = lines.wholeLinesAhead();
        int room = Math.max(1, Math.min(mostLines, Math.min(MAX_LINES, MAX_CELLS / width)));
        int at = lines.startOfNext();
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
        return new Cells(bytes, Arrays.copyOf(ends, count * width), numberColumns());
    }

    /**
     * Ends each cell of a line, and leaves out all but one byte between each and the next. There is a line feed ahead.
     *
     * @return where the next line starts, or {@link #NOT_PLAIN}
     */
    abstract int cutLine(byte[] bytes, int from, int firstCell);

    /** For each column whether it has numbers and no strings, if the format tells them apart. */
    boolean[] numberColumns() {
        return Cells.UNTYPED;
    }

    final void endCell(int cell, int at) {
        ends[cell] = at - shift;
    }

    /** Copies the bytes before some that belong to no cell. */
    final void leaveOut(byte[] bytes, int from, int to) {
        copy = copy.length < bytes.length ? Arrays.copyOf(copy, bytes.length) : copy;
        System.arraycopy(bytes, uncopied, copy, uncopied - shift, from - uncopied);
        uncopied = to;
        shift += to - from;
    }

    @Override
    public final void take(int count) {
        lines.passOver(count, lineStarts[count]);
    }

    @Override
    public final long number(int index) {
        return firstLine + index;
    }

    @Override
    public final String text(int index) {
        byte[] bytes = lines.buffer();
        int start = lineStarts[index];
        int end = lineStarts[index + 1] - 1;
        return new String(bytes, start, (end > start && bytes[end - 1] == '\r' ? end - 1 : end) - start, UTF_8);
    }
}
