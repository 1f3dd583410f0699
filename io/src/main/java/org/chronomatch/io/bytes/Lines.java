package org.chronomatch.io.bytes;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.function.Consumer;
import org.chronomatch.io.BadRecord;
import org.jspecify.annotations.Nullable;

/**
 * Cuts text into lines, and a line into words, as ranges of one buffer, so that nothing has to become a string. Unless it is told
 * to {@link #readAhead}, it never reads past the end of the line that it returns, which on a pipe would wait.
 */
public final class Lines implements Closeable {
    public static final int MAX_RECORD_BYTES = 1 << 20;
    public static final String TOO_LONG = "a record is longer than the limit of 1 MiB; check that this is the right"
            + " file, and that no line break or closing quote is missing";
    public static final String NOT_TEXT = "the record has bytes that are not text; if the file mixes encodings or has"
            + " another, convert it to UTF-8 or name it with --encoding";

    private static final int MAX_DIGITS = 18;
    private static final int BUFFER = 1 << 16;

    /** Each rule has a cost for each batch, so those of a large file are made large. */
    private static final int BUFFER_FOR_BATCHES = 3 << 17;

    private static final int LINES_OF_A_LARGE_INPUT = 1 << 14;

    private final Utf8Stream in;
    private byte[] buffer = new byte[1 << 10];
    private int limit;
    private int start;
    private int end;
    private int next;
    private long number;
    private boolean afterCarriageReturn;

    /** What reading ahead has thrown. It is thrown again once the lines before it have been read. */
    private @Nullable Exception failureAhead;

    /** Whether the buffer must keep everything from the first line on that is not skipped. */
    private boolean holding = true;

    private long skipped;
    private boolean skippedCarriageReturn;

    private int[] wordStarts = new int[8];
    private int[] wordEnds = new int[8];
    private long[] wordNumbers = new long[8];

    public Lines(InputStream bytes, @Nullable Charset encoding, Consumer<String> notes) throws IOException {
        in = new Utf8Stream(bytes, encoding, notes);
    }

    /** A record with blanks in place of its line breaks, which in JSON changes nothing. */
    public static byte[] asOneLine(byte[] record) {
        byte[] line = record.clone();
        for (int i = 0; i < line.length; i++) {
            line[i] = line[i] == '\n' || line[i] == '\r' ? (byte) ' ' : line[i];
        }
        return line;
    }

    /** Moves to the next line; false at the end. */
    public boolean next() throws IOException {
        endLineBreak();
        return scanFrom(0);
    }

    private void endLineBreak() throws IOException {
        if (afterCarriageReturn && (next < limit || refill()) && buffer[next] == '\n') {
            next++;
        }
        afterCarriageReturn = false;
    }

    /**
     * Where the whole lines end that are in the buffer from {@link #startOfNext} on. After bytes that are not text there never are
     * any, since each line has to be {@linkplain #checkText checked} then.
     */
    int wholeLinesAhead() {
        if (afterCarriageReturn && next < limit) {
            next += buffer[next] == '\n' ? 1 : 0;
            afterCarriageReturn = false;
        }
        boolean isInDoubt = afterCarriageReturn || in.isDamaged() || buffer.length > MAX_RECORD_BYTES;
        return isInDoubt ? next : afterLastLineFeed();
    }

    /** Reads more, unless the buffer has whole lines left. */
    void readAhead() {
        try {
            fillForBatch();
        } catch (IOException | RuntimeException e) {
            failureAhead = e;
        }
    }

    private void fillForBatch() throws IOException {
        endLineBreak();
        if (afterLastLineFeed() == next && limit - next < BUFFER) {
            if (buffer.length < BUFFER_FOR_BATCHES && number > LINES_OF_A_LARGE_INPUT) {
                buffer = Arrays.copyOf(buffer, BUFFER_FOR_BATCHES);
            }
            while (refill() && limit < buffer.length - BUFFER) {}
        }
    }

    private int afterLastLineFeed() {
        int after = limit;
        while (after > next && buffer[after - 1] != '\n') {
            after--;
        }
        return after;
    }

    int startOfNext() {
        return next;
    }

    /** Moves past some lines that have been read straight from the buffer. */
    void passOver(int lines, int startOfNext) {
        number += lines;
        next = startOfNext;
    }

    /** Makes the present line go on, over its line break, to the next one; false if none follows. */
    boolean extend() throws IOException {
        int taken = next - start;
        next = start;
        if (afterCarriageReturn && (next + taken < limit || refill()) && buffer[next + taken] == '\n') {
            taken++;
        }
        return scanFrom(taken);
    }

    /** Undoes {@link #extend}, given the number of the line on which the record began. */
    void backTo(long line) throws IOException {
        next = start;
        number = line - 1;
        scanFrom(0);
    }

    private boolean scanFrom(int offset) throws IOException {
        number++;
        int scanned = offset;
        do {
            byte[] bytes = buffer;
            for (int i = next + scanned, stop = limit; i < stop; i++) {
                byte b = bytes[i];
                if (b <= '\r' && (b == '\n' || b == '\r')) {
                    afterCarriageReturn = b == '\r';
                    return cut(i, i + 1);
                }
            }
            scanned = limit - next;
        } while (scanned <= MAX_RECORD_BYTES && refill());
        afterCarriageReturn = false;
        number -= scanned == offset ? 1 : 0;
        return cut(limit, limit) && scanned > offset;
    }

    private boolean cut(int lineEnd, int nextStart) {
        if (lineEnd - next > MAX_RECORD_BYTES) {
            throw BadRecord.fatal(TOO_LONG);
        }
        start = next;
        end = lineEnd;
        next = nextStart;
        return true;
    }

    private boolean refill() throws IOException {
        if (failureAhead instanceof IOException checked) {
            throw checked;
        } else if (failureAhead != null) {
            throw (RuntimeException) failureAhead;
        }
        if (!holding) {
            System.arraycopy(buffer, next, buffer, 0, limit - next);
            limit -= next;
            next = 0;
            start = 0;
            end = 0;
        }
        // A small input, such as one Kafka record, never pays for a full buffer.
        if (limit == buffer.length || (number > 8 && buffer.length < BUFFER)) {
            buffer = Arrays.copyOf(buffer, 2 * buffer.length);
        }
        int read = in.read(buffer, limit, buffer.length - limit);
        limit += Math.max(read, 0);
        return read > 0;
    }

    /** Passes over the first lines for good. To be called before any other is read. */
    public void skip(long lines) throws IOException {
        holding = false;
        while (number < lines && next()) {}
        System.arraycopy(buffer, next, buffer, 0, limit - next);
        limit -= next;
        next = 0;
        holding = true;
        skipped = number;
        skippedCarriageReturn = afterCarriageReturn;
    }

    /**
     * The bytes after the present line, for text whose records are not lines. Until {@link #restartAt} they are only looked at,
     * and are kept. After it they are used up, and no more lines can be read.
     */
    public InputStream rest() {
        return new InputStream() {
            private int at = next;

            @Override
            public int read() throws IOException {
                byte[] one = new byte[1];
                return read(one, 0, 1) < 0 ? -1 : one[0] & 0xFF;
            }

            @Override
            public int read(byte[] bytes, int offset, int length) throws IOException {
                if (at == limit && !holding) {
                    return in.read(bytes, offset, length);
                }
                if (at == limit && !refill()) {
                    return -1;
                }
                int copied = Math.min(length, limit - at);
                System.arraycopy(buffer, at, bytes, offset, copied);
                at += copied;
                return copied;
            }
        };
    }

    /** How many bytes have been read ahead since the first line. Valid until {@link #restartAt}. */
    public int heldBytes() {
        return next;
    }

    /** Goes back, once, so that the next line is the one with this number. */
    public void restartAt(long line) throws IOException {
        next = 0;
        number = skipped;
        afterCarriageReturn = skippedCarriageReturn;
        while (number < line - 1 && next()) {}
        holding = false;
    }

    /** The buffer, in which the present line has {@link #length} bytes from {@link #start}. */
    byte[] buffer() {
        return buffer;
    }

    int start() {
        return start;
    }

    int length() {
        return end - start;
    }

    byte byteAt(int offset) {
        return buffer[start + offset];
    }

    /** The number of the present line, from 1. */
    public long number() {
        return number;
    }

    public String text() {
        return new String(buffer, start, end - start, UTF_8);
    }

    /** Refuses the present record if it had bytes that are not text. */
    public void checkText() {
        if (in.isDamaged() && text().indexOf('\0') >= 0) {
            throw BadRecord.of(NOT_TEXT);
        }
    }

    /**
     * Splits the line at runs of blanks, and returns the number of words. A comment, which starts with # or %, has none.
     *
     * @param tabsOnly whether a space may be inside a word
     */
    public int split(boolean tabsOnly) {
        byte[] bytes = buffer;
        int words = 0;
        for (int i = start, stop = end; i < stop; i++) {
            byte first = bytes[i];
            if (first == ' ' || first == '\t') {
                continue;
            }
            if (words == 0 && (first == '#' || first == '%')) {
                return 0;
            }
            int wordStart = i;
            long value = 0;
            for (int digit; i < stop && (digit = bytes[i] - '0') >= 0 && digit <= 9; i++) {
                value = value * 10 + digit;
            }
            int digitsEnd = i;
            while (i < stop && bytes[i] != '\t' && (tabsOnly || bytes[i] != ' ')) {
                i++;
            }
            int wordEnd = i;
            while (bytes[wordEnd - 1] == ' ') {
                wordEnd--;
            }
            int digits = digitsEnd - wordStart;
            boolean whole = digitsEnd == wordEnd && digits <= MAX_DIGITS && (first != '0' || digits == 1);
            addWord(words++, wordStart, wordEnd, whole ? value : -1);
        }
        checkText();
        return words;
    }

    private void addWord(int index, int from, int to, long value) {
        if (index == wordStarts.length) {
            wordStarts = Arrays.copyOf(wordStarts, 2 * index);
            wordEnds = Arrays.copyOf(wordEnds, 2 * index);
            wordNumbers = Arrays.copyOf(wordNumbers, 2 * index);
        }
        wordStarts[index] = from;
        wordEnds[index] = to;
        wordNumbers[index] = value;
    }

    public String word(int index) {
        return new String(buffer, wordStarts[index], wordEnds[index] - wordStarts[index], UTF_8);
    }

    /** A word's value if it is up to 18 digits with no leading zero, else -1. */
    public long wholeNumber(int index) {
        return wordNumbers[index];
    }

    public boolean wordStartsWith(int index, char letter) {
        return buffer[wordStarts[index]] == letter;
    }

    public boolean wordIs(int index, char letter) {
        return wordEnds[index] - wordStarts[index] == 1 && buffer[wordStarts[index]] == letter;
    }

    @Override
    public void close() throws IOException {
        in.close();
    }
}
